//go:build browser

package report

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
)

// tab is a page open in Chromium. Its test fails on any console message, exception or request.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func open(t *testing.T, page string) tab {
	file := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(file, []byte(page), 0o600); err != nil {
		t.Fatal(err)
	}
	// No name resolves, so neither the page nor the browser itself can reach another host.
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.NoSandbox, chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	ctx, stopTimer := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	var lock sync.Mutex
	var faults []string
	loads := 0
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(func(event any) {
		lock.Lock()
		defer lock.Unlock()
		switch event := event.(type) {
		case *runtime.EventExceptionThrown:
			faults = append(faults, event.ExceptionDetails.Exception.Description)
		case *runtime.EventConsoleAPICalled:
			faults = append(faults, fmt.Sprint("console.", event.Type))
		case *log.EventEntryAdded:
			faults = append(faults, event.Entry.Text)
		case *network.EventRequestWillBeSent:
			if url := event.Request.URL; url == "file://"+file {
				loads++
			} else if !strings.HasPrefix(url, "data:") {
				faults = append(faults, "a request for "+url)
			}
		}
	}))
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		stopTimer()
		lock.Lock()
		defer lock.Unlock()
		if len(faults) > 0 || loads != 1 {
			t.Errorf("the page was seen to load %d times, with these faults: %q", loads, faults)
		}
	})
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(1200, 800), chromedp.Navigate("file://"+file))
	return b
}

func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
}

func (b tab) value(expression string) string {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

func (b tab) sees(selector string, texts ...string) {
	b.t.Helper()
	shownTexts := "[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent)"
	got := b.value(fmt.Sprintf(shownTexts, selector))
	for _, text := range texts {
		if !strings.Contains(got, text) {
			b.t.Errorf("%s shows %q, without %q", selector, got, text)
		}
	}
}

func (b tab) press(keys string) { b.t.Helper(); b.do(chromedp.KeyEvent(keys)) }

// tabTo presses Tab until the focus is on a match.
func (b tab) tabTo(selector string) {
	b.t.Helper()
	for range 60 {
		if b.press(kb.Tab); b.value(fmt.Sprintf("document.activeElement.matches(%q)", selector)) == "true" {
			return
		}
	}
	b.t.Fatalf("the Tab key never reaches %s", selector)
}

// tryEverything picks every choice of the first few in each list, and checks the layout on a telephone.
func (b tab) tryEverything() {
	b.t.Helper()
	b.do(chromedp.EmulateViewport(360, 700))
	bad := b.value(`[...document.querySelectorAll("select")]
		.flatMap(list => [...list.options].slice(0, 12).reverse().flatMap(option => {
		option.selected = true;
		list.dispatchEvent(new Event("change"));
		document.querySelectorAll("details").forEach(row => row.open = true);
		const broken = /\bNaN\b|undefined|\[object/
			.test([...document.querySelectorAll("table, summary")].map(e => e.textContent).join(" "));
		return broken || document.documentElement.scrollWidth > 360 ? [list.id + ": " + option.text] : [];
	})).concat(document.documentElement.scrollWidth > 360 ? ["the page"] : [])`)
	if bad != "" {
		b.t.Errorf("these are too wide, or show a broken number: %s", bad)
	}
}

func TestBrowserByKeyboardAlone(t *testing.T) {
	page, _ := build(t, smallRun(t), Options{Essays: DefaultEssays, By: []string{"level", "pupil"}})
	b := open(t, page)
	b.sees("#type-chart", "Spelling", "Missing determiner")
	b.tabTo("#group-column")
	b.press(kb.ArrowDown)
	b.sees("#group-chart", "p0", "One essay alone")

	b.tabTo("summary")
	b.press(kb.Enter)
	b.sees(".concordance", "🙂 My freindfriend has dog.")
	b.tabTo(`button[title="Read essay 1"]`)
	b.press(kb.Enter)
	b.sees("#inspector", "Spelling", "90%", "Alternativesfiend", "Lemmafriend", "NOUN")
	b.press(kb.ArrowRight)
	b.sees("#inspector", "Lemmahas")
	b.press(kb.Tab)
	b.sees("#inspector", "Missing determiner", "Our neighbour has a dog too.")
	if b.press(kb.Escape); b.value(`document.getElementById("inspector").hidden`) != "true" {
		t.Error("Escape left the inspector open")
	}

	b.tabTo("#essay-doubtful")
	b.press(" ")
	b.sees(".text", "🙂 My freindfriend has a dog. It barkbarks at zorps.")
	b.tabTo("#essay-search")
	b.press("Neighbour has")
	b.sees("#essay-count", "1 of 7")
	b.sees(".text mark", "neighbour,has")
	b.press("(")
	b.sees("#essay", "No essay")
}

func TestBrowserShowsMarkupAsText(t *testing.T) {
	page, _ := build(t, smallRun(t), Options{Essays: DefaultEssays, Title: hostile})
	b := open(t, page)
	b.tabTo("#essay-search")
	b.press("they wrote")
	for _, selector := range []string{
		"h1", "#group-chart", "#diversity, #group-grid", "#essay h3", ".fields", ".text", ".rejects",
	} {
		b.sees(selector, hostile)
	}
	var x, y float64
	position := b.value(`(e => (e.scrollIntoView({block: "center"}),
		(r => r.x + 3 + " " + (r.y + 3))(e.getBoundingClientRect())))(document.querySelector(".text del"))`)
	if _, err := fmt.Sscan(position, &x, &y); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.MouseEvent("mouseMoved", x, y))
	b.sees("#inspector", "Unnecessary determiner", "60%")
	b.tryEverything()
	if got := b.value(`[window.hacked, document.images.length, document.scripts.length]`); got != ",0,2" {
		t.Errorf("hacked, images and scripts are %s", got)
	}
}

func TestBrowserShowsEstimatesAndEffects(t *testing.T) {
	page, _ := build(t, estimatedRun(t), Options{By: []string{"level"}, Gold: sampleOf(t, 8)})
	b := open(t, page)
	b.sees("#type-chart tbody tr", "Wrong verb R:VERB200.066.7%0,Spelling R:SPELL100.033.3%100.0")
	b.sees("#group-chart", "not the model’s mistakes", "1.00", "0.50")
	b.tabTo("#group-basis")
	b.press(kb.ArrowUp)
	b.sees("#group-chart", "Too few corrected (4)")
	b.tabTo("#word-list")
	b.press(kb.ArrowDown)
	b.sees("#word-chart tbody", "cat300.0")
	// Intervals that reach twice and half of each rate give a factor of 2 to the power of the root of 2.
	effects := b.value(`[rateRatio({value: 8, interval: [4, 16]}, {value: 2, interval: [1, 4]}).interval[1].toFixed(3),
		hedgesG(...[12, 10].map(value => ({longEssays: 11, diversity: [{value, interval: [], deviation: 4}]})), 0).toFixed(3)]`)
	if effects != "10.661,0.481" {
		t.Errorf("the effect sizes are %s", effects)
	}
	b.tryEverything()
}

func TestBrowserOnAnEmptyRun(t *testing.T) {
	for _, documents := range [][]*output.Document{nil, {outputtest.Document("", nil)}} {
		page, _ := build(t, outputtest.Folder(t, documents), Options{Essays: DefaultEssays})
		b := open(t, page)
		b.sees("main", "applied no edits", "No essay is long enough")
		b.tryEverything()
	}
}

// The CI step names a page that the real program made.
func TestBrowserOnARealRun(t *testing.T) {
	page, err := os.ReadFile(os.Getenv("EMEND_REPORT"))
	if err != nil {
		t.Skip("EMEND_REPORT names no page")
	}
	b := open(t, string(page))
	b.sees("#type-chart", "Spelling")
	b.tryEverything()
}
