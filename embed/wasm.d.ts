/** What wasm-bindgen makes of src/lib.rs. */
declare module '#wasm' {
  export class Mounted {
    constructor(
      element: Element,
      options: {
        bot: unknown;
        widgetOrigins: unknown;
        room: unknown;
        theme: string;
        language: string;
        onStatus(status: import('./index.js').Status): void;
        askConsent(): Promise<boolean>;
      },
    );
    setTheme(name: string): void;
    setLanguage(tag: string): void;
    retry(): void;
    free(): void;
  }
}
