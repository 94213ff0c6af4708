// Command notices prints the licences of the libraries that emend links. Run it after adding or removing one:
//
//	go run ./scripts/notices >NOTICE-libraries
package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const heading = `The Go libraries in emend

Written by scripts/notices. Each text follows the names of the files that hold it.
`

// systems are those whose builds link different libraries.
var systems = []string{"linux", "darwin", "windows"}

var (
	noticeName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)(\.txt|\.md)?$`)
	// The Apache licence is printed once, as emend's own. What a library adds to it is kept.
	apacheTerms    = regexp.MustCompile(`(?s)Apache License\s+Version 2\.0, January 2004.*?END OF TERMS AND CONDITIONS`)
	apacheAppendix = regexp.MustCompile(`(?s)\s*APPENDIX: How to apply.*?third-party archives\.`)
	apacheTemplate = regexp.MustCompile(`(?s)\s*Copyright [\[{]yyyy[\]}].*?limitations under the License\.`)
	lineEnd        = regexp.MustCompile(`[ \t\r]*\n`)
)

// library is a linked package, with the module that holds it.
type library struct{ module, moduleDir, dir string }

func main() {
	libraries, err := linked()
	var text string
	if err == nil {
		text, err = notices(libraries)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "notices:", err)
		os.Exit(1)
	}
	fmt.Print(text)
}

func linked() ([]library, error) {
	const format = "{{if .Standard}}Go\t{{.Root}}\t{{.Root}}" +
		"{{else if not .Module.Main}}{{.Module.Path}}\t{{.Module.Dir}}\t{{.Dir}}{{end}}"
	var libraries []library
	for _, system := range systems {
		list := exec.Command("go", "list", "-deps", "-f", format, "./cmd/emend")
		list.Env, list.Stderr = append(os.Environ(), "GOOS="+system, "GOARCH=amd64", "CGO_ENABLED=0"), os.Stderr
		out, err := list.Output()
		if err != nil {
			return nil, fmt.Errorf("go list: %w; run this from the root of the repository", err)
		}
		for line := range strings.Lines(string(out)) {
			if fields := strings.Split(strings.TrimSpace(line), "\t"); len(fields) == 3 {
				libraries = append(libraries, library{fields[0], fields[1], fields[2]})
			}
		}
	}
	return libraries, nil
}

// notices gives each distinct text once.
func notices(libraries []library) (string, error) {
	texts := map[string]string{}
	for _, l := range libraries {
		if err := l.collect(texts); err != nil {
			return "", err
		}
	}
	var order []string
	holders := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		text := texts[name]
		if holders[text] == nil {
			order = append(order, text)
		}
		holders[text] = append(holders[text], name)
	}
	var out strings.Builder
	out.WriteString(heading)
	for _, text := range order {
		fmt.Fprintf(&out, "\n%s\n%s\n\n%s\n", strings.Repeat("=", 80), strings.Join(holders[text], "\n"), text)
	}
	return out.String(), nil
}

// collect reads the notices from the package's folder up to its module's, since a module may bundle others' code.
func (l library) collect(texts map[string]string) error {
	found := false
	for dir := l.dir; strings.HasPrefix(dir, l.moduleDir); dir = filepath.Dir(dir) {
		entries, err := os.ReadDir(dir)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if entry.IsDir() || !noticeName.MatchString(entry.Name()) {
				continue
			}
			found = true
			name := path.Join(l.module, filepath.ToSlash(strings.TrimPrefix(dir, l.moduleDir)), entry.Name())
			if texts[name] != "" {
				continue
			}
			content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return err
			}
			texts[name] = abridge(string(content))
		}
	}
	if !found {
		return fmt.Errorf("%s has no licence file in %s; do not link it until its terms are known", l.module, l.moduleDir)
	}
	return nil
}

func abridge(text string) string {
	text = apacheTerms.ReplaceAllString(lineEnd.ReplaceAllString(text, "\n"), "[The Apache License, Version 2.0: see LICENSE.]")
	return strings.TrimSpace(apacheTemplate.ReplaceAllString(apacheAppendix.ReplaceAllString(text, ""), ""))
}
