import { fromHTML } from "varve/html";
import { fromMarkdown as m, toMarkdown } from "varve/markdown";
import { CLIPBOARDS } from "../convert/clipboards.js";
import { outline } from "../convert/support.js";
for (const [n, h] of Object.entries(CLIPBOARDS)) console.log(n, JSON.stringify(outline(fromHTML(h))));
for (const s of [
  "a\nb",
  "[a](/b 'T') ![c](/d 'E')",
  "    code",
  "```js x\na\n```",
  "List<String> <!-- c --> <script>x</script>",
  "a[^1]\n\n[^1]: note here",
  "- a\n\n\tb\n\t- c",
  "<details><summary>s</summary>\n\nx\n</details>",
])
  console.log(JSON.stringify([s, outline(m(s))]));
