package ingest

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

// Many corpora keep other versions of an essay beside it: essays/7.txt and corrected/7.txt, or 7_orig.txt and 7_corr.txt.
// Their paths are the same but for a few words, which say what each is.

// version is what a word of a path says about a file. Of two files, the lesser is nearer to what the learner wrote.
type version int

const (
	original version = iota + 1
	// annotated has the corrections marked inside it.
	annotated
	// reformatted is the same text, cut into sentences or words.
	reformatted
	// perhapsCorrected has a name that could also mean another text: the target of a translation, or a reference corpus.
	perhapsCorrected
	corrected
	learnerDetails
)

var versionWords = func() map[string]version {
	words := map[string]version{}
	for v, names := range map[version]string{
		original: "original originals originale originales originali orig source sources src raw " +
			"essay essays text texts uncorrected",
		annotated:        "annotated annotation annotations annotator",
		reformatted:      "sentences tokenized tokenised",
		perhapsCorrected: "target targets tgt trg corr cor edit edited fixed proofread gold reference references ref",
		corrected:        "corrected correction corrections korrigiert corregido corregidos corretto corretti parandatud",
		learnerDetails:   "metadata",
	} {
		for _, name := range strings.Fields(names) {
			words[name] = v
		}
	}
	return words
}()

const (
	bratEnding = "ann"
	// maxCompanionBytes is the size up to which a file may be about one essay.
	maxCompanionBytes = 4 << 20
)

var (
	pathWord = regexp.MustCompile(`\pL+|\d+`)
	// annotatorSuffix is UA-GEC's: 0001.a1.txt.
	annotatorSuffix = regexp.MustCompile(`\.a\d\z`)
	oneEssayFormats = []string{"txt", "docx", "odt", "rtf", "html"}
)

// versionedPath is a path with its version words taken out.
type versionedPath struct {
	// keys name the essay, from the most exact to the loosest.
	keys [3]string
	// versions lists what the words say, but for "original". Distance is their sum.
	versions []version
	distance int
}

func parseVersions(name string) (p versionedPath) {
	parts := strings.Split(strings.ToLower(WithoutEnding(name)), "/")
	belowVersion := false
	for i, part := range parts {
		isFile, isCopy := i == len(parts)-1, false
		var exact, loose string
		last := version(0)
		for _, word := range pathWord.FindAllString(part, -1) {
			v := versionWords[word]
			if v > original {
				p.versions, p.distance, isCopy = append(p.versions, v), p.distance+int(v), true
			} else if v == 0 {
				exact += "/" + word
				if isAnnotatorNumber := last > original && len(word) == 1 && isNumber(word); !isAnnotatorNumber {
					loose += "/" + word
				}
			}
			last = v
		}
		if isFile && annotatorSuffix.MatchString(part) {
			loose = loose[:strings.LastIndex(loose, "/a/")]
		}
		p.keys[0], p.keys[1] = p.keys[0]+exact, p.keys[1]+loose
		if isFile || !belowVersion { // annotated/gender/7.txt is a version of essays/7.txt
			p.keys[2] += loose
		}
		belowVersion = belowVersion || isCopy
	}
	return p
}

// Listed is a file of a folder or an archive.
type Listed struct {
	// Path is slash-separated.
	Path string
	Size int64
}

// FindOwners maps the index of each file that is about another file's essay to the index of that file.
// The caller gives it to Read among that file's Companions, and does not read it by itself.
func FindOwners(files []Listed, options *Options) map[int]int {
	if options.keepsMarkup() {
		return nil
	}
	owners := standoffOwners(files)
	parsed, nearest := map[int]versionedPath{}, map[string]int{}
	eligible := func(i int) bool {
		_, owned := owners[i]
		return !owned && files[i].Size <= maxCompanionBytes && slices.Contains(oneEssayFormats, formatByName(files[i].Path))
	}
	if !slices.ContainsFunc(files, func(file Listed) bool { return namedAs(file.Path) > original }) {
		return owners
	}
	for i, file := range files {
		if eligible(i) {
			parsed[i] = parseVersions(file.Path)
			if rival, taken := nearest[parsed[i].keys[0]]; !taken || parsed[i].distance < parsed[rival].distance {
				nearest[parsed[i].keys[0]] = i
			}
		}
	}
	for i, p := range parsed {
		for _, key := range p.keys {
			if owner, found := nearest[key]; found && parsed[owner].distance < p.distance {
				owners[i] = owner
				break
			}
		}
	}
	for i, owner := range owners { // a version of a version belongs to the original
		for above, owned := owners[owner]; owned; above, owned = owners[above] {
			owners[i] = above
		}
	}
	return owners
}

// namedAs returns the greatest version that the words of a path name, or 0.
func namedAs(name string) (greatest version) {
	for word := range strings.FieldsFuncSeq(strings.ToLower(name), func(r rune) bool { return r < 'a' || r > 'z' }) {
		greatest = max(greatest, versionWords[word])
	}
	return greatest
}

// standoffOwners pairs 7.ann with 7.txt, and then 7.json too, in which REALEC has the learner's details.
func standoffOwners(files []Listed) map[int]int {
	owners, annotations := map[int]int{}, map[string]int{}
	for i, file := range files {
		if ending(file.Path) == bratEnding && file.Size <= maxCompanionBytes {
			annotations[WithoutEnding(file.Path)] = i
		}
	}
	if len(annotations) == 0 {
		return owners
	}
	texts := map[string]int{}
	for i, file := range files {
		if companion, found := annotations[WithoutEnding(file.Path)]; found && ending(file.Path) == "txt" {
			owners[companion], texts[WithoutEnding(file.Path)] = i, i
		}
	}
	for i, file := range files {
		owner, found := texts[WithoutEnding(file.Path)]
		if found && path.Ext(file.Path) == ".json" && file.Size <= maxCompanionBytes {
			owners[i] = owner
		}
	}
	return owners
}

// versionOf says what a companion is, by the words that its path has beyond its owner's.
func versionOf(companion, owner string) version {
	versions := parseVersions(companion).versions
	for _, shared := range parseVersions(owner).versions {
		if i := slices.Index(versions, shared); i >= 0 {
			versions = slices.Delete(versions, i, i+1)
		}
	}
	if slices.Contains(versions, reformatted) {
		return reformatted
	}
	return slices.Max(append(versions, original))
}
