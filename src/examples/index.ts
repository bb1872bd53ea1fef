export { readHeader, type ExampleHeader, type ExpectedVerdict } from "./header.ts";
export { inReadingOrder } from "./order.ts";
