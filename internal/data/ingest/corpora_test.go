package ingest

import (
	"strings"
	"testing"
)

var keep = Options{Markup: "keep"}

const (
	crowSample = "<Text ID: 5>\r\n<Student 1>\r\n<Country: KOR>\r\n<Exam: a > b>\r\n</Student 1>\r\n<End Header>\r\n\r\n" +
		"He go.\r\nI stay.\r\n"
	icleSample = "<ICLE-FR-UCL-0027.2>\nHe go.\n\nI stay.\n<ICLE-FR-UCL-0028.1> She run <R>.\n"

	merlinSample = "METADATA\n\nGeneral:\nAuthor ID: 7\nTask: Letter - ID: 3\n\nRating:\nOverall CEFR rating: B1\n\n" +
		"----------------\n\n" +
		"Learner text: \n\nTo: Ana\n---\nHe go.\n\n----------------\n\nTarget hypothesis 1:\n\nHe goes .\n\n" +
		"----------------\n\n" +
		"No target hypothesis 2 available.\n"
	chatSample = "@UTF8\n@Begin\n@Participants:\tSTU Ana Student, TEA Teacher\n@ID:\teng|demo|STU|19;|female|||Student|||\n" +
		"@L1 of STU:\tspa\n*TEA:\tand then ?\n*STU:\t&-um <he go> [/] he goed [: went] [* m:ed] (.) 0to\n" +
		"\tschool@s:eng (be)cause xxx +... " +
		"\x15100_200\x15\n%mor:\tpro|he\n*STU:\tye:s !\n@End\n"
	nucleSample = "<DOC nid=\"8\">\n<TEXT>\n<TITLE>\nR&D\n</TITLE>\n<P>\nZoë go <https://a.org>\n<P>\nI have cat.\n</P>\n" +
		"</TEXT>\n" +
		`<ANNOTATION teacher_id="4"><MISTAKE start_par="1" start_off="4" end_par="1" end_off="6"><TYPE>SVA</TYPE>` +
		`<CORRECTION>goes</CORRECTION></MISTAKE><MISTAKE start_par="2" start_off="7" end_par="2" end_off="7"><TYPE>Art</TYPE>` +
		`<CORRECTION>a</CORRECTION></MISTAKE><MISTAKE start_par="9" start_off="0" end_par="9" end_off="1"></MISTAKE>` +
		`</ANNOTATION></DOC>`
	fceSample = `<learner><head sortkey="T1"><candidate><personnel><language>Thai</language></personnel></candidate><text>
		<answer1><question_number>1</question_number><coded_answer>
			<p>He <NS type="TV"><i><NS type="S"><i>gos</i><c>goes</c></NS></i><c>went</c></NS> to
			<NS type="MD"><c>the</c></NS> zoo.</p>
			<p><NS type="UY"><i>Very</i></NS> <NS type="CE">much well</NS>.</p></coded_answer></answer1>
		<answer2><question_number>5</question_number><coded_answer><p>It is fine.</p></coded_answer></answer2>
		</text><score>30</score></head></learner>`
	exmaraldaSample = `<basic-transcription><head><speakertable><speaker id="S"><l1><language lang="pol"/></l1>
		<ud-speaker-information><ud-information attribute-name="level">B2</ud-information></ud-speaker-information>
		</speaker></speakertable></head><basic-body>
		<common-timeline><tli id="a"/><tli id="b"/><tli id="c"/><tli id="d"/><tli id="e"/><tli id="f"/><tli id="g"/>
		</common-timeline>
		<tier id="1" category="tok" type="t"><event start="a" end="b">Ich</event><event start="b" end="c">habe</event>
		<event start="d" end="e">Hund</event><event start="e" end="f">ja</event><event start="f" end="g">.</event></tier>
		<tier id="2" category="ZH1" type="a"><event start="a" end="b">Ich</event><event start="b" end="c">habe</event>
		<event start="c" end="d">einen</event><event start="d" end="e">Hund</event><event start="f" end="g">!</event></tier>
		</basic-body></basic-transcription>`
	changeSample = `He <change><selection>go</selection><tag><symbol>AG</symbol><correct>goes</correct></tag></change> to ` +
		`<change><selection></selection><tag><symbol>AR</symbol><correct>the</correct></tag></change> ` +
		`<change><selection>zo</selection><tag><symbol>SP</symbol><correct></correct></tag></change>.`
)

func TestLayoutsOfTextFiles(t *testing.T) {
	runExamples(t, map[string]example{
		"Crow": {name: "a.txt", content: crowSample, want: []string{"a=He go.\r\nI stay."}, says: "--markup keep",
			metadata: map[string]string{"path": "a.txt", "Text ID": "5", "Country": "KOR", "Exam": "a > b"}},
		"Crow, pasted together": {name: "a.txt", content: crowSample + strings.Replace(crowSample, "5", "6", 1),
			want: []string{"5=He go.\r\nI stay.", "6=He go.\r\nI stay."}},
		"Crow, kept":  {name: "a.txt", content: crowSample, options: keep, want: []string{"a=" + crowSample}},
		"Crow, piped": {name: Stdin, content: crowSample, want: []string{"=He go.\r\nI stay."}},
		"stray line":  {name: "a.txt", content: "<ID: 1>\n<Major: Art,\nLaw>\n<End Header>\nHe go.", want: []string{"a=He go."}},
		"text tags": {name: "a.txt", content: "<L1: es>\n<Age: 9>\n<End Header>\n<Text>\nHe go.\n</Text>",
			want: []string{"a=He go."}},
		"one header line": {name: "a.txt", content: "<ST 3> <SEX ?> <TITLE My town>\nHe go.", want: []string{"a=He go."},
			metadata: map[string]string{"path": "a.txt", "ST": "3", "SEX": "?", "TITLE": "My town"}},
		"ICLE": {name: "a.txt", content: icleSample,
			want: []string{"ICLE-FR-UCL-0027.2=He go.\n\nI stay.", "ICLE-FR-UCL-0028.1=She run <R>."}},
		"ICLE, one": {name: "a.txt", content: "<BGSU1001>\rHe go.", want: []string{"BGSU1001=He go."}},
		"a code and a header": {name: "a.txt", content: "<ALEV-7.1>\n<Student ID: 4>\n<Country: PER>\nHe go.",
			want: []string{"ALEV-7.1=He go."}, metadata: map[string]string{"path": "a.txt", "Student ID": "4", "Country": "PER"}},
		"task labels":      {name: "a.txt", content: "Mother tongue: Thai\nLevel: B1\nHe go.", want: []string{"a=He go."}},
		"M2 with no edits": {name: "a.txt", content: "S a\n\nS b\n\nS c\n\n", want: []string{"=a\nb\nc"}},
		"LOCNESS": {name: "a.txt", content: "<Transport 01>\nHe go.\n<Transport 02>\nI stay.",
			want: []string{"Transport 01=He go.", "Transport 02=I stay."}},
		"MERLIN": {name: "a.txt", content: merlinSample, want: []string{"a=To: Ana\n---\nHe go."}, metadata: map[string]string{
			"path": "a.txt", "Author ID": "7", "Task": "Letter - ID: 3", "Overall CEFR rating": "B1",
			"Target hypothesis 1": "He goes .",
		}},
		"labels": {name: "a.txt", content: "L1: Thai\nAge: 19\n\nTo: Ana\nHe go.", want: []string{"a=To: Ana\nHe go."},
			metadata: map[string]string{"path": "a.txt", "L1": "Thai", "Age": "19"}},
		"front matter": {name: "a.txt", content: "---\nlevel: B1\ntask: 2\n---\nHe go.", want: []string{"a=He go."}},
		"CHAT": {name: "a.cha", content: chatSample, want: []string{"a=he go he goed school cause ...\nyes !"},
			edits: "he go he {goed>went|m:ed}{> to|} school cause ...\nyes !", metadata: map[string]string{
				"path": "a.cha", "speaker": "STU", "language": "eng", "corpus": "demo", "age": "19;", "sex": "female",
				"role": "Student", "L1": "spa",
			}},
		"CHAT, chosen":  {name: "a.txt", content: chatSample, options: Options{TextField: "tea"}, want: []string{"a=and then ?"}},
		"CHAT, unclear": {name: "a.cha", content: "@Begin\n*ANA:\thi .\n*BOB:\thello .\n", says: "ANA, BOB): give one or more"},
		"NUCLE": {name: "a.sgml", content: nucleSample, want: []string{"8=R&D\n\nZoë go <https://a.org>\n\nI have cat."},
			edits: "R&D\n\nZoë {go>goes|SVA} <https://a.org>\n\nI have {>a |Art}cat.", says: "do not fit"},
		"M2 as .txt": {name: "a.txt", content: "S Yes\n\nS He go zoo\nA 1 2|||V|||goes|||REQUIRED|||-NONE-|||0\n" +
			"A 2 2|||P|||to the|||REQUIRED|||-NONE-|||0\nA 3 3|||M|||.|||REQUIRED|||-NONE-|||1\n",
			want: []string{"=Yes\nHe go zoo"}, edits: "Yes\nHe {go>goes|V} {>to the |P}zoo{> .|M}", says: "read as m2"},
		"CoNLL-U as .txt": {name: "a.txt", content: "# L1 = es\n# text_id = 1\n1\tHe" + strings.Repeat("\t_", 8),
			want: []string{"=He"}},
		"XML as .txt": {name: "a.txt", content: "<doc id=\"1.a\">\n<title>Cats</title>\nHe go.\n</doc>\n",
			want: []string{"1.a=Cats\n\nHe go."}},
		"format in a folder": {name: "a.zip", content: zipOf("a.txt", "S He go\n", "b.csv", "text\nI stay.\n"),
			options: Options{Format: "m2"}, want: []string{"=He go", "=I stay."}},
	})
}

func TestALearnersOwnMarksStayText(t *testing.T) {
	for _, text := range []string{
		"To: Ana\nFrom: Bo\nSubject: Hi\n\nHe go.", "<To: Ana>\n<From: Bo>\n<Subject: Hi>\nHe go.", "To: Ana\nText: He go.",
		"Name: Ana\nAge: 19\nMother tongue: Thai\n\nI want the job.", "Question: Why?\nAnswer: Because.\nCorrection: none",
		"<Title: My town>\nHe go.", "<My town>\nHe go.", "<Part 1>\nHe go.\n<Part 2>\nI stay.", "<NAME_1>\nHe go.",
		"I <3 cats, and 2 < 3 > 1.", "I like [cats] {and dogs} <a lot>.", "So {rain => wet}, see [1] {sic}.",
		"Write <p> to start and </p> to end, or the <br> tag.", "I <b>love</b> it & you &amp; me&nbsp;too.", "<name> and <i> go.",
		"S is a letter.\nA cat is not.\n", "@Ana hi\n*Note: he go.", "# My day\n# Part: one\nHe go.", "{My day}\nHe go.",
		"<script>alert(1)</script> He go.", "<b is a letter, and so is <a>",
	} {
		for name, content := range map[string]string{"a.txt": text, "a.csv": "id,text\na,\"" + text + "\"\n"} {
			if o := read(t, name, content, Options{}); len(o.records) != 1 || o.records[0].Text != text || len(o.summary) != 1 {
				t.Errorf("%s: %q gave %q, %v", name, text, o.summary, o.err)
			}
		}
	}
}

func TestInlineCorrections(t *testing.T) {
	const corrected = "He {go>goes|AG} to {>the |AR}{zo|SP}."
	runExamples(t, map[string]example{
		"UA-GEC": {name: "a.a1.ann",
			content: "Він {йде=>іде|ходить:::error_type=G/Case}{=>,:::error_type=P} а {=>ти:::error_type=G} ні.",
			want:    []string{"a.a1=Він йде а ні."}, edits: "Він {йде>іде|G/Case}{>,|P} а {>ти |G}ні.", says: "--markup keep"},
		"no type": {name: "a.txt", content: "He {go=>goes} {very =>}home.", want: []string{"a=He go very home."},
			edits: "He {go>goes|} {very >|}home."},
		"COWS-L2H": {name: "a.csv", content: "id,essay\n1,Veo []{a}<a:an> *NAME* y [[la]{el}<ga> mapa]{un mapa}<det><x>.\n",
			want: []string{"1=Veo *NAME* y la mapa."}, edits: "Veo {>a |a:an}*NAME* y {la>el|ga}{la mapa>un mapa|det x}."},
		"kept": {name: "a.txt", content: "He [go]{goes}.", options: keep, want: []string{"a=He [go]{goes}."}},
		"elements": {name: "a.xml", content: "<text>" + changeSample + "</text>", want: []string{"a=He go to zo."},
			edits: corrected},
		"CDATA": {name: "a.xml", content: "<text><![CDATA[\n  " + changeSample + "<br/>I&apos;m <3]]></text>",
			want: []string{"a=He go to zo.\nI'm <3"}, edits: corrected + "\nI'm <3"},
		"NS in a cell": {name: "a.tsv", content: "text\tid\nHe <NS type=\"V\"><i><NS type=\"S\">gos</NS></i><c>went</c>" +
			"</NS>.\t1\n",
			want: []string{"1=He gos."}, edits: "He {gos|S}{gos>went|V}."},
		"FCE": {name: "a.xml", content: fceSample, want: []string{"T1=He gos to zoo.\n\nVery much well.", "T1=It is fine."},
			edits:    "He {gos>went|TV}{gos>goes|S} to {>the |MD}zoo.\n\n{Very>|UY} {much well|CE}.",
			metadata: map[string]string{"question_number": "1", "language": "Thai", "score": "30"}},
		"TEI": {name: "a.xml", content: teiSample, want: []string{"a=My kat is big. He sleep.\n\nBye,\nAna"},
			edits: "My {kat>cat|} is big. He sleep.\n\nBye,\nAna"},
		"BEA": {name: "a.jsonl", content: `{"text":"Zoë go [a]{b}","edits":[[0,[[4,6,"goes","V"],[0,3,null,"N"]]]]}`,
			want: []string{"=Zoë go [a]{b}"}, edits: "{Zoë|N} {go>goes|V} [a]{b}"},
		"EXMARaLDA": {name: "a.exb", content: exmaraldaSample, want: []string{"a=Ich habe Hund ja ."},
			edits:    "Ich habe{> einen|} Hund {ja>|} {.>!|}",
			metadata: map[string]string{"path": "a.exb", "l1": "pol", "ud-information.level": "B2"}},
		"another tier": {name: "a.exb", content: exmaraldaSample, options: Options{TextField: "ZH1"},
			want: []string{"a=Ich habe einen Hund !"}},
		"no such tier": {name: "a.exb", content: exmaraldaSample, options: Options{TextField: "x"}, says: `"tier[category=tok]"`},
	})
	if second := read(t, "a.xml", fceSample, Options{}).records[1]; !second.Reference.IsChecked() ||
		second.Metadata["language"] != "Thai" {
		t.Errorf("an answer with no errors gave %+v", second)
	}
}

func TestHTMLInCells(t *testing.T) {
	for source, want := range map[string]string{
		`<p dir="ltr">He&nbsp;go <b>ho</b>me.</p> <p>I&#39;m &lt;3<br></p>`:           "He go home.\n\nI'm <3",
		"Dear <name>,<br />\r\nHe go.":                                                "Dear <name>,\nHe go.",
		`<div>A<span style="display:none">b<span>c</span>d</span></div><div>e</div>`:  "A\ne",
		`<!--x--><p>A<o:p></o:p></p><style>p {a: b}</style><ul><li>b<li>c</ul>d <e f`: "A\n\nb\nc\n\nd <e f",
		"<p>&amp;lt;b&amp;gt; <title> x</p>":                                          "&lt;b&gt; <title> x",
	} {
		o := read(t, "a.csv", "id,text\n1,\""+strings.ReplaceAll(source, `"`, `""`)+"\"\n2,I don&#39;t  go.\n", Options{})
		if len(o.records) != 2 || o.records[0].Text != want || o.records[1].Text != "I don't  go." {
			t.Errorf("%s gave %q", source, o.summary)
		}
	}
}

func TestDetailsAroundXMLRecords(t *testing.T) {
	for content, want := range map[string]string{
		`<c><w><p><l1>es</l1></p><e><text>A b.</text></e></w><w><p><l1>fr</l1></p><e><text>C d.</text></e><e>` +
			`<text>E f.</text></e></w></c>`: "es fr fr",
		`<c><l1>es</l1><essay>A b.</essay><essay>C d.</essay><l1>fr</l1><essay>E f.</essay></c>`:       "es es fr",
		`<c><essay>A b.</essay><l1>es</l1><essay>C d.</essay><l1>fr</l1></c>`:                          "es fr",
		`<c><all><w><l1>es</l1></w><w><l1>fr</l1></w></all><essay>A b.</essay><essay>C d.</essay></c>`: " ",
		`<c><about><l1>many</l1></about><e><l1>es</l1><text>A b.</text></e><e><l1>fr</l1><text>C d.</text></e>` +
			`</c>`: "es fr",
	} {
		var got []string
		for _, record := range read(t, "a.xml", content, Options{}).records {
			got = append(got, record.Metadata["l1"])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s gave %q", content, got)
		}
	}
	runExamples(t, map[string]example{
		"BAWE": {name: "a.xml", want: []string{"x=He go. I stay."},
			content: `<TEI.2 id="x"><teiHeader><person><p n="first language">Thai</p>` +
				`<p n="L2">en</p><p n="p1.2">Shy</p></person></teiHeader><text><body><div1><s>He go. </s><s>I stay.</s></div1>` +
				`</body></text></TEI.2>`,
			metadata: map[string]string{"path": "a.xml", "person.first language": "Thai", "person.L2": "en", "person": "Shy",
				"person.n": "p1.2"}},
		"numbered": {name: "a.xml", content: "<s><answer1>He go.</answer1><answer2>I stay.</answer2></s>",
			want: []string{"=He go.", "=I stay."}},
		"versions": {name: "a.xml", options: Options{TextField: "v[type=a]"}, want: []string{"1=He go.", "2=I stay."},
			content: `<c><d id="1"><v type="a">He go.</v><v type="b">He goes.</v></d><d id="2"><v type="a">I stay.</v></d></c>`},
	})
}

func TestHeadersOfTables(t *testing.T) {
	const labels = "ResponseId,Q1\nResponse ID,Write a letter to a friend.\n"
	runExamples(t, map[string]example{
		"Qualtrics": {name: "a.csv", options: Options{TextField: "Q1"}, want: []string{"R_1=He go."}, says: "Qualtrics",
			content: labels + `"{""ImportId"":""_recordId""}","{""ImportId"":""QID1""}"` + "\nR_1,He go.\n"},
		"Qualtrics in Excel": {name: "a.xlsx", options: Options{TextField: "Q1"}, want: []string{"R_1=He go."},
			content: workbookOf(t, nil, [][]any{{"ResponseId", "Q1"}, {"Response ID", "Write."}, {"R_1", "He go."}})},
		"kept": {name: "a.csv", content: labels, options: Options{TextField: "Q1", Markup: "keep"},
			want: []string{"Response ID=Write a letter to a friend."}},
		"a genre is no name": {name: "a.csv", content: "who,story,genre\nana,He go to the zoo.,essay\n",
			says: `--text-field "story"`},
		"answer_id": {name: "a.csv", content: "question_id,answer_id,text\n1,2,He go.\n", want: []string{"2=He go."}},
	})
	for _, content := range []string{"student,genre\nana,essay\nbo,writing\n", "Class 9,May\nid,genre\nana,essay\nbo,text\n"} {
		if sheet, err := ReadSheet(memoryFile("a.csv", content), nil); err != nil || sheet.Column("genre") != 1 ||
			len(sheet.Rows) != 2 {
			t.Errorf("%q gave %+v, %v", content, sheet, err)
		}
	}
}

func TestCompanions(t *testing.T) {
	const written, mended = "Zoë go to the zoo.\r\nShe is very like it.", "Zoë goes to the zoo. She likes it."
	const brat = "T1\tVerb 4 6\tgo\n#1\tAnnotatorNotes T1\tgoes\nT2\tpos_NN 0 3\tZoë\n#2\tAnnotatorNotes T2\tlemma = 'Zoë'\n" +
		"T3\tRedundant 23 30\tis very\nA1\tDelete T3\nT4\tSpelling 0 2\tno\n"
	one := func(members ...string) example {
		return example{name: "a.zip", content: zipOf(members...), want: []string{"7=" + written}}
	}
	with := func(e example, change func(*example)) example { change(&e); return e }
	runExamples(t, map[string]example{
		"brat": with(one("7.txt", written, "7.ann", brat, "7.json", `{"mark": 60}`), func(e *example) {
			e.edits, e.says = "Zoë {go>goes|Verb} to the zoo.\r\nShe {is very>|Redundant} like it.", "do not fit"
			e.metadata = map[string]string{"path": "7.txt", "mark": "60"}
		}),
		"entities are no errors": with(one("7.txt", written, "7.ann", "T1\tPerson 0 3\tZoë\n"), func(e *example) {
			e.edits = written
		}),
		"folders": with(one("f/corrected/7.corrected.txt", mended, "f/essays/7.txt", written, "f/metadata/7.txt", "Age: 19",
			"f/annotated/verbs/annotator1/7.txt", "Zoë  [go]{goes}<v> to the zoo. She is very like it."), func(e *example) {
			e.edits = "Zoë {go>goes|v} to the zoo.\r\nShe is very like it."
			e.metadata = map[string]string{"path": "f/essays/7.txt", "corrected": mended, "Age": "19"}
		}),
		"UA-GEC": with(one("annotated/7.a1.ann", strings.Replace(written, "go", "{go=>goes:::error_type=G}", 1), "source/7.txt",
			written,
			"source-sentences/7.src.txt", written, "target/7.a1.txt", mended, "target-sentences/7.a1.txt", mended),
			func(e *example) {
				e.edits = "Zoë {go>goes|G} to the zoo.\r\nShe is very like it."
				e.metadata = map[string]string{"path": "source/7.txt", "corrected": mended}
			}),
		"suffix": one("7.txt", written, "7_Corrected2.docx", wordOf("<w:p><w:r><w:t>Yes.</w:t></w:r></w:p>")),
		"another text": {name: "a.zip", content: zipOf("source/7.txt", "Zoë geht in den Zoo.", "target/7.txt", "She go there."),
			want: []string{"7=Zoë geht in den Zoo.", "7=She go there."}},
		"levels are not annotators": {name: "a.zip", content: zipOf("a1/7.txt", "He go.", "a2/corrected/7.txt", "I stay."),
			want: []string{"7=He go.", "7=I stay."}, says: "no original"},
		"kept": {name: "a.zip", content: zipOf("7.txt", "He go.", "7_corrected.txt", "He goes."), options: keep,
			want: []string{"7=He go.", "7_corrected=He goes."}},
	})
}
