/** The names of U+00A0 to U+00FF, with which GML writes what ASCII lacks. */
const LATIN_1 =
  `nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute
micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring
AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml
times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil
egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash
ugrave uacute ucirc uuml yacute thorn yuml`.split(/\s/);

const NAMED = new Map<string, number>([
  ...LATIN_1.map((name, index): [string, number] => [name, 0xa0 + index]),
  ['quot', 0x22],
  ['amp', 0x26],
  ['apos', 0x27],
  ['lt', 0x3c],
  ['gt', 0x3e],
]);

const LAST_CODE_POINT = 0x10ffff;

/** Replaces `&amp;`, `&eacute;`, `&#233;` and `&#xe9;`. Anything else stays, as in a label such as AT&T. */
export function decodeEntities(text: string): string {
  return text.replace(/&(?:#(\d{1,7}|x[\da-f]{1,6})|(\w{2,6}));/gi, (entity, number?: string, name?: string) => {
    const code = name === undefined ? Number(`0${number}`) : NAMED.get(name);
    return code === undefined || code > LAST_CODE_POINT ? entity : String.fromCodePoint(code);
  });
}
