package ingest

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// codePage is a one-byte encoding that may be used without being named.
type codePage struct {
	name  string
	table *charmap.Charmap
	// suspect lists characters that far more often mean that this page is the wrong one.
	suspect string
}

var (
	// In the Baltic page ð and þ are š and ž; in the Turkish one ð, þ and ý are ğ, ş and ı.
	western = &codePage{"windows-1252", charmap.Windows1252, "ðÐþÞýÝÿŸƒˆ˜†‡‰¤¦¨¬¯¸¹"}
	baltic  = &codePage{"windows-1257", charmap.Windows1257, "†‡‰¤¦¨¬¯¸¹ˇ˛˙"}
)

// typographic marks may touch any letter.
const typographic = "’‘´“”„‚«»–—…•·\u00a0\u00ad"

// guessCodePage returns a page in which raw reads as real words, trying likely first, or nil.
// Any bytes can be decoded in any page, so the test has to be the result.
func guessCodePage(raw, language string, likely *codePage) *codePage {
	if hasUTF8Sequence(raw) {
		return nil
	}
	pages := []*codePage{western}
	switch {
	case likely == baltic, likely == nil && (language == "et" || language == "lv" || language == "lt"):
		pages = []*codePage{baltic, western}
	case language == "et", strings.Contains(raw, "\xF5"): // õ is the same in both pages, and beside š or ž it means Estonian
		pages = append(pages, baltic)
	}
	for _, page := range pages {
		if page.fits(raw) {
			return page
		}
	}
	return nil
}

// hasUTF8Sequence finds a record that is UTF-8 in part, which no code page can mend.
func hasUTF8Sequence(raw string) bool {
	for i, r := range raw {
		// A capital and a closing quote, as in CAFÉ”, pass for a rare letter.
		if r >= utf8.RuneSelf && r != utf8.RuneError && (raw[i] <= 0xC3 || raw[i] >= 0xE0 || raw[i+1] < 0x91 || raw[i+1] > 0x94) {
			return true
		}
	}
	return false
}

func (p *codePage) decode(raw string) string {
	var out strings.Builder
	out.Grow(len(raw) + len(raw)/8)
	for i := range len(raw) {
		out.WriteRune(p.table.DecodeByte(raw[i]))
	}
	return out.String()
}

func (p *codePage) fits(raw string) bool {
	at := func(i int) rune {
		if i < 0 || i >= len(raw) {
			return ' '
		}
		return p.table.DecodeByte(raw[i])
	}
	for i := range len(raw) {
		if raw[i] < utf8.RuneSelf {
			continue
		}
		r := at(i)
		switch {
		case r == utf8.RuneError || unicode.IsControl(r) || strings.ContainsRune(p.suspect, r):
			return false
		case strings.ContainsRune(typographic, r):
		case isLetter(r):
			if !p.letterFits(at(i-2), at(i-1), r, at(i+1)) {
				return false
			}
		case !symbolFits(at(i-1), r, at(i+1)):
			return false
		}
	}
	return true
}

func isLetter(r rune) bool { return unicode.IsLetter(r) && r != 'º' && r != 'ª' && r != 'µ' }

func isAccented(r rune) bool { return r >= utf8.RuneSelf && isLetter(r) }

// letterFits rules out what other scripts look like in a Latin page: "Ïðèâåò", "donÕt".
func (p *codePage) letterFits(second, before, r, after rune) bool {
	const doubled = "äöõüÄÖÕÜ" // Estonian and Finnish write "öö" and "jäääär"
	switch {
	case unicode.IsUpper(r) && unicode.IsLower(before):
		return false
	case strings.ContainsRune(doubled, r) && r == before:
		return true
	case p == baltic: // Latvian has runs such as "šķē"
		return !isAccented(second) || !isAccented(before) || !isAccented(after)
	case isAccented(before) && (isAccented(after) && r != after || !isLetter(second) && !isLetter(after)):
		return false
	case !isLetter(before) && !isLetter(after):
		return strings.ContainsRune("àáâäåçèéêíñóöøúüõßÀÁÅÈÉ", r)
	}
	return true
}

// symbolFits rules out a sign inside a word ("z³oty" for Polish ł) or paired with another ("£¬" for a Chinese comma).
func symbolFits(before, r, after rune) bool {
	if isLetter(before) && isLetter(after) {
		return false
	}
	for _, neighbour := range []rune{before, after} {
		opens := neighbour == after && isLetter(after) && (r == '¿' || r == '¡')
		if neighbour >= utf8.RuneSelf && neighbour != r && !opens && !strings.ContainsRune(typographic, neighbour) {
			return false
		}
	}
	return true
}
