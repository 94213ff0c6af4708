package markup

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

const editorTags = `p|div|span|h[1-6]|ul|ol|li|table|blockquote|pre|font|a|b|i|u|em|strong|sup|sub`

var (
	// startsAsHTML and closesTag together are the sign of an editor's output. So is any of htmlOnly.
	startsAsHTML = regexp.MustCompile(`(?i)\A\s*(?:<!--.*?-->\s*|<meta [^<>]*>)*<(?:` + editorTags + `)(?:\s+[\w-]+=[^<>]*)?>`)
	closesTag    = regexp.MustCompile(`(?i)</(?:` + editorTags + `)>`)
	htmlOnly     = regexp.MustCompile(`(?i)\A\s*<(?:!DOCTYPE html|html|body)[\s>]|[^\s"'(]<br\s*/?>|<br\s*/?>(?:\pL|\r?\n|<)|` +
		`</(?:p|div|li)>\s*<(?:p|div|li)[\s>]|[.!?]\s*<(?:p|div)>\S|<(?:span|p|div|font) (?:style|class|dir|lang)=["']`)
	// htmlSigns could also be typed by a learner who writes about the web.
	htmlSigns = regexp.MustCompile(`(?i)\S</(?:` + editorTags + `)>|&(?:#\d+|#x[\da-f]+|[a-z]{2,8});`)

	hiddenStyle = regexp.MustCompile(`(?i)display\s*:\s*none|visibility\s*:\s*hidden`)
	closingTag  = regexp.MustCompile(`</([\w:-]+)`)
	htmlSpace   = regexp.MustCompile(`[ \t\r\n\f]+`)
)

var (
	// lineEnds gives the number of line ends that set an element off.
	lineEnds = map[string]int{
		"p": 2, "h1": 2, "h2": 2, "h3": 2, "h4": 2, "h5": 2, "h6": 2, "blockquote": 2, "pre": 2, "ul": 2, "ol": 2,
		"table": 2, "hr": 2, "div": 1, "li": 1, "tr": 1, "td": 1, "th": 1, "dt": 1, "dd": 1, "section": 1, "article": 1,
		"caption": 1, "figcaption": 1,
	}
	voidElements = []string{"br", "hr", "img", "meta", "link", "col", "input", "wbr", "base"}
	// notProse are the elements whose content is not shown, was struck out, or is the page's furniture.
	notProse = []string{"script", "style", "title", "template", "noscript", "svg", "xml", "nav", "del", "rt"}
)

// MayBeHTML tells whether a text has a tag or an entity, whoever wrote it.
func MayBeHTML(text string) bool {
	return (strings.Contains(text, "</") || strings.Contains(text, "&")) && htmlSigns.MatchString(text)
}

// IsHTML tells whether a text is beyond doubt an editor's HTML.
func IsHTML(text string) bool {
	return strings.Contains(text, "<") &&
		(htmlOnly.MatchString(text) || startsAsHTML.MatchString(text) && closesTag.MatchString(text))
}

func cleanHTML(e *Essay, seen bool) bool {
	if len(e.Reference.Edits) > 0 { // their offsets would be lost
		return false
	}
	sure := IsHTML(e.Text)
	if !sure && (!seen || !MayBeHTML(e.Text)) {
		return false
	}
	e.Text = htmlText(e.Text, !sure)
	return true
}

// HTMLText returns the text that a browser would show of a page.
func HTMLText(page string) string { return htmlText(page, false) }

// htmlProse gathers the text of HTML.
type htmlProse struct {
	text []byte
	// closed holds the names that have a closing tag. A bare tag without one, such as <name>, is text.
	closed map[string]bool
	// skipping names the element whose content is left out, and depth counts the open elements of that name.
	skipping string
	depth    int
	// preformatted counts the reasons to keep white space as it is.
	preformatted int
}

func htmlText(source string, keepSpaces bool) string {
	p := htmlProse{closed: map[string]bool{}}
	if keepSpaces {
		p.preformatted = 1
	}
	for _, match := range closingTag.FindAllStringSubmatch(source, -1) {
		p.closed[strings.ToLower(match[1])] = true
	}
	tokens := html.NewTokenizer(strings.NewReader(source))
	for {
		kind := tokens.Next()
		raw := string(tokens.Raw())
		switch kind {
		case html.ErrorToken:
			p.write(html.UnescapeString(raw)) // what follows a "<" that opens no tag
			return strings.TrimSpace(string(p.text))
		case html.TextToken:
			p.write(tokens.Token().Data)
		case html.StartTagToken, html.SelfClosingTagToken:
			if !p.open(tokens.Token(), raw) {
				tokens.NextIsNotRawText()
			}
		case html.EndTagToken:
			p.close(tokens.Token().Data)
		}
	}
}

// open reports whether the tag starts an element that has content.
func (p *htmlProse) open(tag html.Token, raw string) bool {
	name := tag.Data
	void := tag.Type == html.SelfClosingTagToken || slices.Contains(voidElements, name)
	hasValue := slices.ContainsFunc(tag.Attr, func(a html.Attribute) bool { return a.Val != "" })
	switch {
	case p.skipping != "":
		if name == p.skipping && !void {
			p.depth++
		}
	case !void && !hasValue && !p.closed[name] && lineEnds[name] == 0 && !slices.Contains([]string{"html", "head", "body"}, name):
		p.write(html.UnescapeString(raw))
		return false
	case !void && p.closed[name] && (slices.Contains(notProse, name) || slices.ContainsFunc(tag.Attr, hidesText)):
		p.skipping, p.depth = name, 1
	case name == "br":
		p.text = append(bytes.TrimRight(p.text, " "), '\n')
	case name == "pre":
		p.preformatted++
		fallthrough
	default:
		p.endLines(lineEnds[name])
	}
	return !void
}

// hidesText also knows how Word and LibreOffice mark the headers, footers, notes and comments of a page that they save.
func hidesText(a html.Attribute) bool {
	switch a.Key {
	case "hidden":
		return true
	case "style":
		return hiddenStyle.MatchString(a.Val) || strings.Contains(a.Val, "mso-element:footnote") ||
			strings.Contains(a.Val, "mso-element:comment")
	case "title":
		return a.Val == "header" || a.Val == "footer"
	case "id", "class":
		return strings.HasPrefix(a.Val, "sdfootnote") || strings.HasPrefix(a.Val, "sdendnote") ||
			a.Val == "MsoFootnoteReference" || a.Val == "MsoCommentReference"
	}
	return false
}

func (p *htmlProse) close(name string) {
	switch {
	case p.skipping == "":
		if name == "pre" && p.preformatted > 0 {
			p.preformatted--
		}
		p.endLines(lineEnds[name])
	case name == p.skipping:
		if p.depth--; p.depth == 0 {
			p.skipping = ""
		}
	}
}

func (p *htmlProse) endLines(count int) {
	if count == 0 {
		return
	}
	p.text = bytes.TrimRight(p.text, " ")
	for len(p.text) > 0 && !bytes.HasSuffix(p.text, []byte("\n\n"[:count])) {
		p.text = append(p.text, '\n')
	}
}

func (p *htmlProse) write(text string) {
	if p.skipping != "" {
		return
	}
	if p.preformatted == 0 {
		text = htmlSpace.ReplaceAllString(text, " ")
		if n := len(p.text); n == 0 || p.text[n-1] == ' ' || p.text[n-1] == '\n' {
			text = strings.TrimPrefix(text, " ")
		}
	}
	p.text = append(p.text, strings.ReplaceAll(text, "\u00a0", " ")...) // editors store a typed space as &nbsp;
}
