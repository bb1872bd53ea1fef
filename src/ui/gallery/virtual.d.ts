declare module "virtual:examples" {
  const textsByFileName: Readonly<Record<string, string>>;
  export default textsByFileName;
}
