// The rest of the repository compiles without Node's types, and this package is a Node program.
/// <reference types="node" />

declare module '*?raw' {
  const text: string
  export default text
}
