// Imports that scripts/assets.js turns into modules.

declare module "*.hbs" {
  const render: (data: object) => string;
  export default render;
}

declare module "*.v" {
  const text: string;
  export default text;
}

declare module "*.css" {
  const text: string;
  export default text;
}

/** The text of a self-contained ES module for Node, bundled from that entry point. */
declare module "*.ts?bundle" {
  const code: string;
  export default code;
}

/** The text of a self-contained browser script, bundled from that entry point. */
declare module "*.ts?script" {
  const code: string;
  export default code;
}
