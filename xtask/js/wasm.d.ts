/** wasm-bindgen's glue for the crate being built, which xtask supplies under this name. */
declare module '#wasm' {
  export default function init(): Promise<unknown>;
}
