// The syntax of git's configuration files.

/** `section.subsection.name`, with the first and the last part in lower case, and its value. */
export type Setting = [key: string, value: string];

const HEADER = /\[([\w.-]+)(?:[ \t]+"((?:[^"\\\n]|\\.)*)")?\]/y;
const NAME = /([a-z][a-z0-9-]*)[ \t]*(=|(?=[\n#;]|$))/iy;
const IDLE = /(?:\s|[#;].*)*/y;
const ESCAPES: Record<string, string> = {
  "\n": "",
  n: "\n",
  t: "\t",
  b: "\b",
  "\\": "\\",
  '"': '"',
};

/** The settings in order, or else the number of the line that git would refuse. */
export function parseConfig(source: string): Setting[] | number {
  const text = source.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
  const settings: Setting[] = [];
  let at = 0;
  const take = (token: RegExp): RegExpExecArray | null => {
    token.lastIndex = at;
    const match = token.exec(text);
    if (match) at = token.lastIndex;
    return match;
  };
  const takeValue = (): string | undefined => {
    let value = "", spaces = "", isQuoted = false;
    for (let character; (character = text[at] ?? "\n") !== "\n"; at++) {
      if (!isQuoted && (character === "#" || character === ";")) break;
      if (!isQuoted && /[ \t\r]/.test(character)) {
        if (value !== "") spaces += character;
        continue;
      }
      const meant = character === '"'
        ? ""
        : character === "\\"
        ? ESCAPES[text[++at] ?? "\n"]
        : character;
      if (meant === undefined) return undefined;
      if (character === '"') isQuoted = !isQuoted;
      value += spaces + meant;
      spaces = "";
    }
    return isQuoted ? undefined : value;
  };
  for (let section = ""; take(IDLE) && at < text.length;) {
    const [header, name, subsection] = take(HEADER) ?? [];
    if (header) {
      section = name!.toLowerCase() +
        (subsection === undefined ? "" : `.${subsection.replace(/\\(.)/g, "$1")}`);
      continue;
    }
    const [, key, equals] = take(NAME) ?? [];
    const value = key && (equals ? takeValue() : "true");
    if (value === undefined) return text.slice(0, at).split("\n").length;
    settings.push([`${section}.${key!.toLowerCase()}`, value]);
  }
  return settings;
}
