// Made by `deno task generate:ccsids` from the converters of ICU 72.1. Do not edit.
// The mappings are ICU's: copyright Unicode, Inc. and IBM, under the Unicode License.

/**
 * Each single-byte set as another one (0 is ISO 8859-1) and the runs of characters that differ, by
 * their first byte. U+FFFF marks a byte that does not convert both ways.
 */
// deno-fmt-ignore
export const TABLES: Record<number, [base: number, runs: Record<number, string>]> = {
  37: [0, {
    0x04: "\u009c\u0009\u0086\u007f\u0097\u008d\u008e", 0x14: "\u009d\u0085\u0008\u0087",
    0x1a: "\u0092\u008f",
    0x20: "\u0080\u0081\u0082\u0083\u0084\u000a\u0017\u001b\u0088\u0089\u008a\u008b",
    0x2c: "\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004",
    0x38: "\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a \u00a0âäàáãåçñ¢.<(+|&éê",
    0x53: "ëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqr",
    0x9a: "ªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§",
    0xb7: "¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ012345678",
    0xf9: "9³ÛÜÙÚ\u009f",
  }],
  1140: [37, {
    0x9f: "€",
  }],
  273: [37, {
    0x43: "{", 0x4a: "Ä", 0x4f: "!", 0x59: "~Ü", 0x5f: "^", 0x63: "[", 0x6a: "ö", 0x7c: "§",
    0xa1: "ß", 0xb0: "¢", 0xb5: "@", 0xba: "¬|", 0xc0: "ä", 0xcc: "¦", 0xd0: "ü", 0xdc: "}",
    0xe0: "Ö", 0xec: "\\", 0xfc: "]",
  }],
  1141: [273, {
    0x9f: "€",
  }],
  277: [37, {
    0x47: "}", 0x4a: "#", 0x4f: "!", 0x5a: "¤Å", 0x5f: "^", 0x67: "$", 0x6a: "ø", 0x70: "¦",
    0x7b: "ÆØ", 0x80: "@", 0x9c: "{", 0x9e: "[]", 0xa1: "ü", 0xb0: "¢", 0xba: "¬|", 0xc0: "æ",
    0xd0: "å", 0xdc: "~",
  }],
  1142: [277, {
    0x5a: "€",
  }],
  278: [277, {
    0x43: "{", 0x4a: "§", 0x51: "`", 0x63: "#", 0x6a: "ö", 0x70: "ø\\", 0x79: "é", 0x7b: "ÄÖ",
    0x80: "Ø", 0x9c: "æ", 0x9e: "Æ", 0xb5: "[", 0xc0: "ä", 0xcc: "¦", 0xe0: "É", 0xec: "@",
  }],
  1143: [278, {
    0x5a: "€",
  }],
  280: [273, {
    0x43: "ä{", 0x48: "\\", 0x4a: "°", 0x51: "]", 0x54: "}", 0x58: "~ßé", 0x63: "Ä", 0x6a: "ò",
    0x79: "ù", 0x7b: "£", 0x90: "[", 0xa1: "ì", 0xb1: "#", 0xc0: "à", 0xcc: "ö¦", 0xd0: "è",
    0xdc: "ü`", 0xe0: "ç", 0xec: "Ö", 0xfc: "Ü",
  }],
  1144: [280, {
    0x9f: "€",
  }],
  284: [37, {
    0x49: "¦[", 0x5a: "]", 0x69: "#ñ", 0x7b: "Ñ", 0xa1: "¨", 0xb0: "¢", 0xba: "^!", 0xbd: "~",
  }],
  1145: [284, {
    0x9f: "€",
  }],
  285: [37, {
    0x4a: "$", 0x5b: "£", 0xa1: "¯", 0xb0: "¢[", 0xba: "^", 0xbc: "~",
  }],
  1146: [285, {
    0x9f: "€",
  }],
  297: [280, {
    0x44: "@", 0x51: "{", 0x58: "ì", 0x5a: "§", 0x6a: "ù", 0x79: "µ", 0x7c: "à", 0xa0: "`¨",
    0xb5: "]", 0xbd: "~", 0xc0: "é", 0xcd: "ò", 0xdd: "¦",
  }],
  1147: [297, {
    0x9f: "€",
  }],
  500: [37, {
    0x4a: "[", 0x4f: "!", 0x5a: "]", 0x5f: "^", 0xb0: "¢", 0xba: "¬|",
  }],
  1148: [500, {
    0x9f: "€",
  }],
  871: [500, {
    0x4a: "Þ", 0x5a: "Æ", 0x5f: "Ö", 0x79: "ð", 0x7c: "Ð", 0x8c: "`", 0x8e: "{", 0x9c: "}",
    0x9e: "]", 0xa1: "ö", 0xac: "@", 0xae: "[", 0xbe: "\\", 0xc0: "þ", 0xcc: "~", 0xd0: "æ",
    0xe0: "´", 0xec: "^",
  }],
  1149: [871, {
    0x9f: "€",
  }],
  870: [1148, {
    0x44: "ţ", 0x46: "ăč", 0x49: "ć", 0x52: "ę", 0x54: "ů", 0x57: "ľĺ", 0x64: "\u02dd", 0x66: "ĂČ",
    0x69: "Ć|", 0x70: "\u02c7", 0x72: "Ę", 0x74: "Ů", 0x77: "ĽĹ", 0x80: "\u02d8", 0x8a: "śňđ",
    0x8e: "řş", 0x9a: "łńš", 0x9e: "\u02db¤ą", 0xaa: "ŚŇĐ", 0xae: "ŘŞ\u02d9ĄżŢŻ", 0xb6: "žźŽŹŁŃŠ",
    0xcd: "ŕ", 0xcf: "ő", 0xda: "Ěű", 0xdd: "ť", 0xdf: "ě", 0xea: "ď", 0xed: "Ŕ", 0xef: "Ő",
    0xfa: "ĎŰ", 0xfd: "Ť",
  }],
  1153: [870, {
    0x9f: "€",
  }],
  1025: [870, {
    0x42: "ђѓёєѕіїј", 0x51: "љњћќўџЪ\u2116Ђ", 0x62: "ЃЁЄЅІЇЈЉ", 0x70: "ЊЋЌ\u00adЎЏюаб", 0x80: "ц",
    0x8a: "дефгхий", 0x9a: "клмнопя", 0xaa: "рстужвьызшэщчъЮАБЦДЕФГ", 0xca: "ХИЙКЛМ",
    0xda: "НОПЯРС", 0xe1: "§", 0xea: "ТУЖВЬЫ", 0xfa: "ЗШЭЩЧ",
  }],
  1154: [1025, {
    0xe1: "€",
  }],
  1123: [1025, {
    0x43: "ґ", 0x62: "Ґ",
  }],
  1158: [1123, {
    0xe1: "€",
  }],
  1112: [1025, {
    0x42: "šäąįūåēž¢", 0x4f: "|", 0x51: "éęėčų„“ģß!", 0x5f: "¬", 0x62: "ŠÄĄĮŪÅĒŽ¦",
    0x70: "øÉĘĖČŲĪĻĢ", 0x80: "Ø", 0x8a: "«»āżń±°", 0x9a: "ŖŗæķÆ¤µ", 0xaa: "”źĀŻŃ®^£ī·©§¶¼½¾[]ŹĶļ×",
    0xca: "\u00adōöņóõ", 0xda: "¹ćüłś’", 0xe1: "÷", 0xea: "²ŌÖŅÓÕ", 0xfa: "³ĆÜŁŚ",
  }],
  1156: [1112, {
    0x9f: "€",
  }],
  1122: [278, {
    0x8c: "š", 0x8e: "ž", 0xac: "Š", 0xae: "Ž",
  }],
  1157: [1122, {
    0x5a: "€",
  }],
  1026: [500, {
    0x48: "{", 0x4a: "Ç", 0x5a: "Ğİ", 0x68: "[", 0x6a: "ş", 0x79: "ı", 0x7b: "ÖŞ", 0x7f: "Ü",
    0x8c: "}`¦", 0x9a: "\u20ba", 0xa1: "ö", 0xac: "]$@", 0xc0: "ç", 0xcc: "~", 0xd0: "ğ",
    0xdc: "\\", 0xe0: "ü", 0xec: "#", 0xfc: "\"",
  }],
  1155: [1026, {
    0x9f: "€",
  }],
  875: [500, {
    0x41: "ΑΒΓΔΕΖΗΘΙ", 0x51: "ΚΛΜΝΞΟΠΡΣ", 0x62: "ΤΥΦΧΨΩΪΫ|", 0x70: "¨ΆΈΉ\u00a0ΊΌΎΏ", 0x80: "΅",
    0x8a: "αβγδεζ", 0x9a: "ηθικλμ´", 0xaa: "νξοπρσ£άέήϊίόύϋώςτυφχψ", 0xcb: "ωΐΰ‘―",
    0xda: "±½\uffff·’¦", 0xe1: "\uffff", 0xeb: "§\uffff\uffff«¬", 0xfb: "©\uffff\uffff»",
  }],
  4971: [875, {
    0xfc: "€",
  }],
  420: [37, {
    0x42: "\u0651\ufe7d\u0640\u200b\u0621\u0622\ufe82\u0623",
    0x51: "\ufe84\u0624\uffff\uffff\u0626\u0627\ufe8e\u0628\ufe91",
    0x62: "\u0629\u062a\ufe97\u062b\ufe9b\u062c\ufe9f\u062d",
    0x70: "\ufea3\u062e\ufea7\u062f\u0630\u0631\u0632\u0633\ufeb3\u060c", 0x80: "\u0634",
    0x8a: "\ufeb7\u0635\ufebb\u0636\ufebf\u0637\u0638",
    0x9a: "\u0639\ufeca\ufecb\ufecc\u063a\ufece\ufecf÷",
    0xaa: "\ufed0\u0641\ufed3\u0642\ufed7\u0643\ufedb\u0644\ufef5\ufef6\ufef7\ufef8",
    0xb6: "\uffff\uffff\ufefb\ufefc\ufedf\u0645\ufee3\u0646\ufee7\u0647\u061b",
    0xcb: "\ufeeb\uffff\ufeec\uffff\u0648\u061f",
    0xda: "\u0649\ufef0\u064a\ufef2\ufef3\u0660×\uffff",
    0xea: "\u0661\u0662\uffff\u0663\u0664\u0665", 0xfa: "\uffff\u0666\u0667\u0668\u0669",
  }],
  424: [1112, {
    0x41: "\u05d0\u05d1\u05d2\u05d3\u05d4\u05d5\u05d6\u05d7\u05d8",
    0x51: "\u05d9\u05da\u05db\u05dc\u05dd\u05de\u05df\u05e0\u05e1",
    0x62: "\u05e2\u05e3\u05e4\u05e5\u05e6\u05e7\u05e8\u05e9",
    0x70: "\uffff\u05ea\uffff\uffff\u00a0\uffff\uffff\uffff‗", 0x80: "\uffff",
    0x8c: "\uffff\uffff\uffff", 0x9a: "\uffff\uffff\uffff¸\uffff",
    0xaa: "\uffff\uffff\uffff\uffff\uffff", 0xb2: "¥•", 0xbc: "\u203e¨´",
    0xcb: "\uffff\uffff\uffff\uffff\uffff", 0xdb: "\uffff\uffff\uffff\uffff\uffff",
    0xeb: "\uffff\uffff\uffff\uffff\uffff", 0xfb: "\uffff\uffff\uffff\uffff",
  }],
  838: [420, {
    0x42: "\u0e01\u0e02\u0e03\u0e04\u0e05\u0e06\u0e07[",
    0x51: "\uffff\u0e08\u0e09\u0e0a\u0e0b\u0e0c\u0e0d\u0e0e]",
    0x62: "\u0e0f\u0e10\u0e11\u0e12\u0e13\u0e14\u0e15^",
    0x70: "\u0e3f\u0e4e\u0e16\u0e17\u0e18\u0e19\u0e1a\u0e1b\u0e1c`", 0x80: "\u0e4f",
    0x8a: "\u0e1d\u0e1e\u0e1f\u0e20\u0e21\u0e22\u0e5a",
    0x9a: "\u0e23\u0e24\u0e25\u0e26\u0e27\u0e28\u0e5b~",
    0xaa: "\u0e29\u0e2a\u0e2b\u0e2c\u0e2d\u0e2e\u0e50\u0e51\u0e52\u0e53\u0e54\u0e55",
    0xb6: "\u0e56\u0e57\u0e58\u0e59\u0e2f\u0e30\u0e31\u0e32\u0e33\u0e34{",
    0xca: "\uffff\u0e35\u0e36\u0e37\u0e38\u0e39}", 0xda: "\u0e3a\u0e40\u0e41\u0e42\u0e43\u0e44\\",
    0xea: "\u0e45\u0e46\u0e47\u0e48\u0e49\u0e4a", 0xfa: "\u0e4b\u0e4c\u0e4d\uffff\uffff",
  }],
  9030: [838, {}],
  1160: [838, {
    0xfe: "€",
  }],
  1130: [500, {
    0x46: "ă", 0x58: "\u0303", 0x66: "Ă", 0x78: "\u20ab", 0x8c: "đ\u0309\u0300", 0x9d: "Œ",
    0xac: "Đ\u0323\u0301", 0xbd: "œŸ", 0xcd: "ư", 0xcf: "ơ", 0xed: "Ư", 0xef: "Ơ",
  }],
  1164: [1130, {
    0x9f: "€",
  }],
  1132: [424, {
    0x41: "\u00a0\u0e81\u0e82\u0e84\u0e87\u0e88\u0eaa\u0e8a[",
    0x51: "\uffff\u0e8d\u0e94\u0e95\u0e96\u0e97\u0e99\u0e9a]",
    0x62: "\u0e9b\u0e9c\u0e9d\u0e9e\u0e9f\u0ea1\u0ea2^",
    0x70: "\u20ad\uffff\u0ea3\u0ea5\u0ea7\u0eab\u0ead\u0eae\uffff",
    0x8a: "\uffff\uffff\u0eaf\u0eb0\u0eb2\u0eb3\uffff",
    0x9a: "\u0eb4\u0eb5\u0eb6\u0eb7\u0eb8\u0eb9\uffff", 0xaa: "\u0ebc\u0eb1\u0ebb\u0ebd",
    0xaf: "\uffff\u0ed0\u0ed1\u0ed2\u0ed3\u0ed4\u0ed5\u0ed6\u0ed7\u0ed8\u0ed9\uffff",
    0xbb: "\u0ec0\u0ec1\u0ec2\u0ec3\u0ec4", 0xca: "\uffff\u0ec8\u0ec9\u0eca\u0ecb\u0ecc",
    0xda: "\u0ecd\u0ec6", 0xdd: "\u0edc\u0edd", 0xe1: "\uffff", 0xea: "\uffff", 0xfa: "\uffff",
  }],
  290: [424, {
    0x41: "\uff61\uff62\uff63\uff64\uff65\uff66\uff67\uff68\uff69£",
    0x51: "\uff6a\uff6b\uff6c\uff6d\uff6e\uff6f\uffff\uff70\uffff", 0x5b: "¥",
    0x62: "abcdefgh\uffff", 0x70: "[ijklmnop",
    0x80: "]\uff71\uff72\uff73\uff74\uff75\uff76\uff77\uff78\uff79\uff7aq\uff7b\uff7c",
    0x8e: "\uff7d\uff7e\uff7f\uff80\uff81\uff82\uff83\uff84\uff85\uff86\uff87\uff88",
    0x9a: "\uff89r",
    0x9d: "\uff8a\uff8b\uff8c~\u203e\uff8d\uff8e\uff8f\uff90\uff91\uff92\uff93\uff94",
    0xaa: "\uff95s\uff96\uff97\uff98\uff99", 0xb1: "¢\\tuvwxyz\uff9a\uff9b\uff9c\uff9d\uff9e\uff9f",
    0xca: "\uffff", 0xda: "\uffff", 0xe0: "$\uffff", 0xea: "\uffff", 0xfa: "\uffff",
  }],
  1047: [37, {
    0x5f: "^", 0xad: "[", 0xb0: "¬", 0xba: "Ý¨", 0xbd: "]",
  }],
  367: [0, {
    0x80: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
    0x8c: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
    0x98: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
    0xa4: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
    0xb0: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
    0xbc: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
    0xc8: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
    0xd4: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
    0xe0: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
    0xec: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
    0xf8: "\uffff\uffff\uffff\uffff\uffff\uffff\uffff\uffff",
  }],
  819: [0, {}],
  923: [0, {
    0xa4: "€", 0xa6: "Š", 0xa8: "š", 0xb4: "Ž", 0xb8: "ž", 0xbc: "ŒœŸ",
  }],
  437: [0, {
    0x1a: "\u001c", 0x1c: "\u007f",
    0x7f: "\u001aÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥\u20a7ƒáíóúñÑªº¿\u2310¬½¼¡«»░▒▓│┤╡╢╖",
    0xb8: "╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσμτΦΘΩδ\u221eφε\u2229\u2261",
    0xf1: "±\u2265\u2264\u2320\u2321÷\u2248°\u2219·\u221a\u207f²■\u00a0",
  }],
  850: [437, {
    0x9b: "ø", 0x9d: "Ø×", 0xa9: "®", 0xb5: "ÁÂÀ©", 0xbd: "¢¥", 0xc6: "ãÃ", 0xcf: "¤ðÐÊËÈıÍÎÏ",
    0xdd: "¦Ì", 0xe0: "Ó", 0xe2: "ÔÒõÕµþÞÚÛÙýÝ¯´\u00ad", 0xf2: "‗¾¶§", 0xf7: "¸", 0xf9: "¨",
    0xfb: "¹³",
  }],
  1250: [367, {
    0x80: "€\u0081‚\u0083„…†‡\u0088\u2030Š\u2039ŚŤŽŹ\u0090‘’“”•–—\u0098\u2122š\u203a",
    0x9c: "śťžź\u00a0\u02c7\u02d8Ł¤Ą¦§¨©Ş«¬\u00ad®Ż°±\u02dbł´µ¶·¸ąş»Ľ\u02ddľżŔÁÂĂÄĹ",
    0xc6: "ĆÇČÉĘËĚÍÎĎĐŃŇÓÔŐÖ×ŘŮÚŰÜÝŢßŕáâăäĺćçčéęëěíîďđńňóôőö÷řůúűüýţ\u02d9",
  }],
  1251: [367, {
    0x80: "ЂЃ‚ѓ„…†‡€\u2030Љ\u2039ЊЌЋЏђ‘’“”•–—\u0098\u2122љ\u203aњќћџ\u00a0ЎўЈ¤Ґ¦§Ё©",
    0xaa: "Є«¬\u00ad®Ї°±Ііґµ¶·ё\u2116є»јЅѕїАБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежз",
    0xe8: "ийклмнопрстуфхцчшщъыьэюя",
  }],
  1252: [0, {
    0x80: "€", 0x82: "‚ƒ„…†‡\u02c6\u2030Š\u2039Œ", 0x8e: "Ž", 0x91: "‘’“”•–—\u02dc\u2122š\u203aœ",
    0x9e: "žŸ",
  }],
  5123: [290, {
    0x41: "\uffff\uff61\uff62\uff63\uff64\uff65\uff66\uff67\uff68¢",
    0x51: "\uff69\uff6a\uff6b\uff6c\uff6d\uff6e\uff6f", 0x59: "\uff71", 0x5b: "$",
    0x62: "\uff72\uff73\uff74\uff75\uff76\uff77\uff78\uff79",
    0x70: "\uff7a\uff7b\uff7c\uff7d\uff7e\uff7f\uff80\uff81\uff82",
    0x80: "\uffffabcdefghi\uff83\uff84\uff85\uff86\uff87\uff88\uffffjklmnopqr",
    0x9b: "\uff8a\uff8b\uff8c\uff8d\uff8e\u203e~stuvwxyz\uff8f\uff90\uff91[\uff92\uff93",
    0xb1: "£¥\uff94\uff95\uff96\uff97\uff98\uff99\uff9a\uff9b\uff9c\uff9d]", 0xe0: "\\€",
  }],
  858: [850, {
    0xd5: "€",
  }],
  912: [923, {
    0xa1: "Ą\u02d8Ł¤ĽŚ", 0xa8: "¨ŠŞŤŹ", 0xae: "ŽŻ", 0xb1: "ą\u02dbł´ľś\u02c7¸šşťź\u02ddžżŔ",
    0xc3: "Ă", 0xc5: "ĹĆ", 0xc8: "Č", 0xca: "Ę", 0xcc: "Ě", 0xcf: "ĎĐŃŇ", 0xd5: "Ő", 0xd8: "ŘŮ",
    0xdb: "Ű", 0xde: "Ţ", 0xe0: "ŕ", 0xe3: "ă", 0xe5: "ĺć", 0xe8: "č", 0xea: "ę", 0xec: "ě",
    0xef: "ďđńň", 0xf5: "ő", 0xf8: "řů", 0xfb: "ű", 0xfe: "ţ\u02d9",
  }],
  5348: [1252, {}],
};
