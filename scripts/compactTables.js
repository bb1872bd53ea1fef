// A plugin for Prettier, which otherwise pads every cell of a Markdown table to the widest in its column.
import { printers as standard } from "prettier/plugins/markdown";

const { mdast } = standard;

export const printers = {
  mdast: {
    ...mdast,
    print(path, options, print) {
      if (path.node.type !== "table") return mdast.print(path, options, print);
      // Only where it may not wrap prose does Prettier offer a table without padding, as the broken form of a group.
      const [, choice] = mdast.print(path, { ...options, proseWrap: "never" }, print);
      return choice.contents.breakContents;
    },
  },
};

export { parsers } from "prettier/plugins/markdown";
