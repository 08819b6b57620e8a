// Working out a text file's encoding.

/** Those that are worked out. A page may declare any other. */
type Encoding = "UTF-8" | "UTF-16LE" | "UTF-16BE" | "Windows-1252" | (string & {});

const ADVICE = "save it as UTF-8";
/** Control characters that no text has. Tabs, line ends, form feeds, escapes and DOS's end mark are allowed. */
// oxlint-disable-next-line no-control-regex
const BINARY = /[\x00-\x08\x0e-\x19\x1c-\x1f]/;

/** The text without its BOM, and with its line ends as they are. Throws what is wrong, as a clause. */
export function decodeText(bytes: Uint8Array, isHtml: boolean): { text: string; encoding: Encoding } {
  const startsWith = (...mark: number[]) => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff))
    throw new Error(`it is UTF-32; ${ADVICE}`);
  if (startsWith(0xef, 0xbb, 0xbf)) return decodeAs("UTF-8", bytes);
  if (startsWith(0xff, 0xfe)) return decodeAs("UTF-16LE", bytes);
  if (startsWith(0xfe, 0xff)) return decodeAs("UTF-16BE", bytes);
  const guess = guessUtf16(bytes) ?? (isMeantAsUtf8(bytes) ? "UTF-8" : undefined);
  // Editors that save a page as UTF-8 leave its old declaration in, so that counts only for other bytes.
  const declared = isHtml ? declaredEncoding(bytes) : undefined;
  return decodeAs(guess ?? declared ?? "Windows-1252", bytes);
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

function decodeAs(encoding: Encoding, bytes: Uint8Array): { text: string; encoding: Encoding } {
  const text = new TextDecoder(encoding).decode(bytes);
  const control = text.search(BINARY);
  if (control >= 0) {
    throw new Error(`it is not a text file, since line ${lineAt(text, control)} has a control character`);
  }
  if (!isValid(encoding, bytes)) {
    throw new Error(
      `line ${lineAt(text, text.indexOf("\uFFFD"))} is not valid ${encoding}, so the file is damaged or mixes encodings`,
    );
  }
  if (encoding === "Windows-1252" && !isWestern(text)) {
    throw new Error(`it is not UTF-8, UTF-16 or Western text in Windows-1252; ${ADVICE}`);
  }
  return { text, encoding };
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

/** Western languages scatter accents among ASCII letters. Other scripts, misread, give whole words of them. */
function isWestern(text: string): boolean {
  if (/[\u{80}-\u{9f}]/u.test(text)) return false;
  const runs = text.match(/\P{ASCII}+/gu) ?? [];
  const lengthOf = (some: string[]) => some.reduce((sum, run) => sum + run.length, 0);
  return lengthOf(runs.filter((run) => new Set(run).size >= 4)) <= lengthOf(runs) / 2;
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}
