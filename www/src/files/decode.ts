// Working out a text file's encoding.

/** A name that `TextDecoder` takes. */
type Encoding = string;

/** Control characters that no text has. Tabs, line ends, form feeds, escapes and DOS's end mark are allowed. */
// oxlint-disable-next-line no-control-regex
const BINARY = /[\x00-\x08\x0e-\x19\x1c-\x1f]/;

/** Undefined for a code page, of which the bytes do not tell which. Throws what is wrong, as a clause. */
export function findEncoding(bytes: Uint8Array, isHtml: boolean): Encoding | undefined {
  const startsWith = (...mark: number[]) => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff))
    throw new Error("it is UTF-32; save it as UTF-8");
  if (startsWith(0xef, 0xbb, 0xbf)) return "UTF-8";
  if (startsWith(0xff, 0xfe)) return "UTF-16LE";
  if (startsWith(0xfe, 0xff)) return "UTF-16BE";
  const guess = guessUtf16(bytes) ?? (isMeantAsUtf8(bytes) ? "UTF-8" : undefined);
  // Editors that save a page as UTF-8 leave its old declaration in, so that counts only for other bytes.
  const encoding = guess ?? (isHtml ? declaredEncoding(bytes) : undefined);
  if (!encoding) checkIsText(new TextDecoder("windows-1252").decode(bytes));
  return encoding;
}

/** What a page's <meta> says, unless that is Unicode, which these bytes are not, or unknown to the browser. */
function declaredEncoding(bytes: Uint8Array): Encoding | undefined {
  const head = new TextDecoder().decode(bytes.subarray(0, 4096));
  const [, label] = /<meta[^>]+charset\s*=\s*["']?([\w-]+)/i.exec(head) ?? [];
  try {
    const { encoding } = new TextDecoder(label);
    return encoding.startsWith("utf") ? undefined : encoding;
  } catch {
    return undefined;
  }
}

/** The text without its BOM, and with its line ends as they are. Throws what is wrong, as a clause. */
export function decode(bytes: Uint8Array, encoding: Encoding): string {
  const text = new TextDecoder(encoding).decode(bytes);
  checkIsText(text);
  if (!isValid(encoding, bytes)) {
    throw new Error(
      `line ${lineAt(text, text.indexOf("\uFFFD"))} is not valid ${encoding}, so the file is damaged or mixes encodings`,
    );
  }
  return text;
}

function checkIsText(text: string): void {
  const control = text.search(BINARY);
  if (control >= 0)
    throw new Error(`it is not a text file, since line ${lineAt(text, control)} has a control character`);
}

function isValid(encoding: Encoding, bytes: Uint8Array): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** In UTF-16, each space, digit, line end and Latin letter has a zero byte, always on the same side. */
function guessUtf16(bytes: Uint8Array): Encoding | undefined {
  const zeros = [0, 0];
  for (const [index, byte] of bytes.entries()) if (byte === 0) zeros[index % 2]!++;
  const [even = 0, odd = 0] = zeros;
  if (bytes.length % 2 !== 0 || even + odd < bytes.length / 100) return undefined;
  // Scripts with few zero bytes have other control bytes. Without those, it is 8-bit text with a stray zero.
  if (even + odd < bytes.length / 4 && !hasOtherControls(bytes)) return undefined;
  if (odd > 3 * even) return "UTF-16LE";
  return even > 3 * odd ? "UTF-16BE" : undefined;
}

function hasOtherControls(bytes: Uint8Array): boolean {
  return BINARY.test(new TextDecoder().decode(bytes.filter((byte) => byte !== 0)));
}

/** Other encodings form a valid UTF-8 sequence only by rare chance, so a file with many is UTF-8, if damaged. */
function isMeantAsUtf8(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes);
  const invalid = text.match(/\uFFFD/g)?.length ?? 0;
  const valid = text.match(/[^\p{ASCII}\uFFFD]/gu)?.length ?? 0;
  return valid >= invalid || isValid("UTF-8", bytes);
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}
