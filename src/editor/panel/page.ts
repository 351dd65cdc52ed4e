import { randomBytes } from 'node:crypto';

const attribute = (text: string): string => text.replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The panel's empty page. It may run its one script and load its one style sheet, and reach nothing else. */
export function pageHtml({ script, style, uri }: { script: string; style: string; uri: string }): string {
  const nonce = randomBytes(16).toString('hex');
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'`;
  // The toolkit finds the nonce for its own styles in the csp-nonce element.
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta property="csp-nonce" content="${nonce}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" nonce="${nonce}" href="${attribute(style)}">
    <title>DDMM</title>
  </head>
  <body>
    <div id="panel" data-uri="${attribute(uri)}"></div>
    <script nonce="${nonce}" src="${attribute(script)}"></script>
  </body>
</html>`;
}
