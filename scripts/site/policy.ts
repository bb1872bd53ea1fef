import type { Plugin } from "vite";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "connect-src 'self'",
  "font-src 'self'",
  // Monaco positions its text with style attributes and writes its theme into a style element.
  "style-src 'self' 'unsafe-inline'",
  // Monaco's squiggles are data images, and a chart becomes a PNG by way of a blob.
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** Puts the content security policy in the page itself, so that it holds on any static host. */
export function contentSecurityPolicy(): Plugin {
  return {
    name: "sosie:policy",
    // The development server needs inline scripts and a socket.
    apply: "build",
    transformIndexHtml: () => [
      { tag: "meta", attrs: { "http-equiv": "Content-Security-Policy", content: POLICY }, injectTo: "head-prepend" },
    ],
  };
}
