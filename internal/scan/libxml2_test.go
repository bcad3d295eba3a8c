package scan_test

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/scan"
)

// batchSize is how many documents share the cost of starting xmllint.
const batchSize = 48

// FuzzAgainstLibxml2 holds Strict's verdicts to xmllint's, on a document and on edits of it.
func FuzzAgainstLibxml2(f *testing.F) {
	needXmllint(f)
	for i, document := range seeds {
		f.Add(document, uint64(i))
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, document string, seed uint64) {
		if len(document) > 2<<10 {
			t.Skip("longer documents meet libxml2's own limits")
		}
		random := rand.New(rand.NewPCG(seed, 0))
		batch := []string{document}
		for len(batch) < batchSize {
			batch = append(batch, edit(document, random))
		}
		compareVerdicts(t, dir, batch)
	})
}

// TestEditsAgainstLibxml2 compares X_LIBXML2_INPUTS different documents, in large batches. Each is
// an edit of a seed, or of an earlier one that was well-formed, so that they drift from the seeds.
func TestEditsAgainstLibxml2(t *testing.T) {
	count, _ := strconv.Atoi(os.Getenv("X_LIBXML2_INPUTS"))
	if count == 0 {
		t.Skip("X_LIBXML2_INPUTS is not set")
	}
	needXmllint(t)
	dir, random := t.TempDir(), rand.New(rand.NewPCG(uint64(count), 0))
	parents, seen, known := slices.Clone(seeds), make(map[string]bool), 0
	for len(seen) < count && !t.Failed() {
		var batch []string
		for len(batch) < 1000 {
			// Half come from the seeds, lest the documents that are hardest to break take over.
			document := edit(parents[random.IntN(len(seeds)+random.IntN(2)*(len(parents)-len(seeds)))], random)
			if seen[document] {
				continue
			}
			seen[document] = true
			batch = append(batch, document)
			if strictVerdict(document) == nil {
				parents = append(parents, document)
			}
		}
		known += compareVerdicts(t, dir, batch)
	}
	t.Logf("%d documents, %d of them well-formed, with %d known differences", len(seen), len(parents)-len(seeds), known)
}

func needXmllint(t testing.TB) {
	if testing.Short() {
		t.Skip("it starts other programs")
	}
	if _, err := exec.LookPath("xmllint"); err != nil {
		t.Skip("xmllint is not installed (Debian: libxml2-utils)")
	}
}

// compareVerdicts returns how many differences were known ones.
func compareVerdicts(t *testing.T, dir string, documents []string) (known int) {
	for i, theirs := range xmllint(t, dir, documents) {
		ours := strictVerdict(documents[i])
		switch {
		case (ours == nil) == theirs.accepted:
		case knownDifference(documents[i], ours, theirs):
			known++
		default:
			t.Errorf("%q\nours: %v\nxmllint accepts: %t\n%s", documents[i], ours, theirs.accepted, theirs.messages)
		}
	}
	return known
}

func strictVerdict(document string) *fault.Error {
	s := scan.NewString(document, &scan.Options{Mode: scan.Strict})
	defer s.Release()
	s.Skip()
	return s.Err()
}

var insertions = append(strings.Split("<>&;%#\"'=/!?-[]():|,* \r\tx1.é·\u0085\uFFFE", ""),
	"&e;", "&#60;", "&#38;", "&#0;", "%p;", "]]>", "--", "<b>", "</b>", "<b/>", "<!---->", "<?p?>", "<![CDATA[",
	"xml", "xmlns", " xmlns:p='u'", " p:c=''", "p:", "<!ENTITY e '<b/>'>", "<!ENTITY % p ''>", "<!ATTLIST a c CDATA '&e;'>",
	"<?xml version='1.0' standalone='yes'?>")

// edit deletes a few bytes of a document, inserts a piece of syntax, or does both.
func edit(document string, random *rand.Rand) string {
	at := random.IntN(len(document) + 1)
	head, tail := document[:at], document[at:]
	way := random.IntN(3)
	if way != 0 {
		tail = tail[min(1+random.IntN(3)*random.IntN(3), len(tail)):]
	}
	if way != 1 {
		head += insertions[random.IntN(len(insertions))]
	}
	return head + tail
}

type verdict struct {
	accepted bool
	messages string
}

// xmllint judges all the documents in one run. It reads no DTD, entity or catalog.
// After each comes a separator, which leaves a trace on both of its outputs.
func xmllint(t *testing.T, dir string, documents []string) []verdict {
	const separator = "the-separator"
	write := func(name, text string) string {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return name
	}
	write(separator, "<?xml version='1.1'?>\n<"+separator+"/>")
	args := []string{"--nonet", "--nocatalogs", "--xpath", "count(/" + separator + ")"}
	for i, document := range documents {
		args = append(args, write(strconv.Itoa(i), document), separator)
	}
	var stderr strings.Builder
	command := exec.Command("xmllint", args...)
	command.Dir, command.Stderr = dir, &stderr
	stdout, err := command.Output()
	counts := strings.Split(string(stdout), "1")
	messages := strings.Split(stderr.String(), separator+":1: parser warning")
	if len(counts) != len(documents)+1 || len(messages) != len(counts) {
		t.Fatalf("xmllint: %v\n%s\n%s", err, stdout, &stderr)
	}
	verdicts := make([]verdict, len(documents))
	for i := range verdicts {
		// A namespace error does not stop libxml2. Namespaces 1.0 does not ask for URIs to be checked.
		text := uriComplaint.ReplaceAllString(messages[i], "")
		verdicts[i] = verdict{strings.Contains(counts[i], "0") && !strings.Contains(text, "namespace error"), text}
	}
	return verdicts
}

var uriComplaint = regexp.MustCompile(`(?s)namespace error : xmlns[^ ]* '.*?' is not a valid URI`)

// knownDifference reports whether a disagreement is one of those listed below.
func knownDifference(document string, ours *fault.Error, theirs verdict) bool {
	for _, d := range differences {
		message := theirs.messages
		if ours != nil {
			message = strings.TrimSuffix(ours.Message, " (Lenient() skips what is broken there)")
		}
		if d.weAccept == (ours == nil) && d.message.MatchString(message) && d.document.MatchString(document) {
			return true
		}
	}
	return false
}

type difference struct {
	weAccept          bool
	message, document *regexp.Regexp // the message is that of the one who refuses
}

func onlyWeAccept(message, document string) difference {
	return difference{true, regexp.MustCompile(message), regexp.MustCompile(document)}
}

func onlyTheyAccept(message, document string) difference {
	return difference{false, regexp.MustCompile(message), regexp.MustCompile(document)}
}

var differences = []difference{
	// With a parameter entity reference, an undeclared entity is a matter of validity.
	onlyWeAccept(`PEReference: .* not found|Entity '.*' not defined`, `%[^;]+;`),
	// Labels are matched without their punctuation, and the two know different encodings.
	onlyWeAccept(`Unsupported encoding|input conversion failed`, `encoding`),
	onlyTheyAccept(`unknown encoding|not valid UTF-8`, `encoding\s*=\s*["'](?i:[^u]|u[^t]|ut[^f]|utf[^-8]|utf-[^8]|utf-?8[^"'])`),
	// A fragment in a system identifier is an error, but not a fatal one.
	onlyWeAccept(`Fragment not allowed`, `#`),

	// A namespace's name is always read, so it cannot hold an unresolved entity.
	onlyTheyAccept(`defined outside the document`, `xmlns`),
	// libxml2 lets these slips of grammar pass.
	onlyTheyAccept(`expected white space$`, `<!DOCTYPE[^ \t\r\n]`),
	onlyTheyAccept(`expected a notation's name`, `NDATA\s+>`),
	onlyTheyAccept(`found '\[', expected '<'`, `>\[`),
	onlyTheyAccept(`the XML version is "1\."`, ``),
	onlyTheyAccept(`to end the XML declaration`, `["']standalone`),
	// It does not check an entity as content once an attribute has used it.
	onlyTheyAccept(`found "\]\]>" in text .* \(in the entity`, `=\s*["'][^<]*&`),
	// It stops reading at a NUL or at undecodable bytes after the root.
	onlyTheyAccept(`U\+0000|ends inside a character of|bytes? .* not valid [^U]|not valid UTF-[13]`, ``),
	// It guesses an encoding that is not declared.
	onlyTheyAccept(`neither a byte-order mark nor`, ``),
	// It does not hold the DTD's names and defaults to Namespaces in XML.
	onlyTheyAccept(`a colon must stand|which has no colon`, `<!DOCTYPE`),
	onlyTheyAccept(`does not start a reference`, `(?s)<!DOCTYPE.*&[^;&<]*:[^;&<]*;`),
	onlyTheyAccept(`^xmlns.*: `, `<!ATTLIST`),
}
