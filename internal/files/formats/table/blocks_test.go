package table

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
)

var oddCells = []string{
	"", "NA", "inf", "0", "-0", "05", "1,234", "1.234", "0e+1", ".5", "5.", "+1", "1e5", "1 # c", " 2", "3 ", "5%", "$1,250", "true", "#x", "Total",
	`""`, `"1,5"`, `"a""b"`, `"`, "\"a\nb\"", "\"\n1,2\n#\n\n\"", "\xe9", "12345678901234567890",
}

// randomTable writes a table in some dialect, with columns of several kinds and a share of flaws.
func randomTable(random *rand.Rand) string {
	separator := []string{",", ";", "\t", " ", ", "}[random.IntN(5)]
	flaws := []float64{0, 0.01, 0.1, 0.5}[random.IntN(4)]
	mark := []string{".", ".", ","}[random.IntN(3)]
	quote := []string{"", "", `"`}[random.IntN(3)]
	kinds := random.Perm(7)[:1+random.IntN(4)]
	lines := []string{strings.Join([]string{"y", "x", "id", "z"}[:len(kinds)], separator)}[:min(1, random.IntN(5))]
	for i := range 1 + random.IntN(40) {
		row := make([]string, len(kinds))
		for j, kind := range kinds {
			v := random.NormFloat64()
			cell := []string{fmt.Sprintf("%.6g", v), fmt.Sprintf("%.17g", v), fmt.Sprintf("%.3f", 5+v), fmt.Sprintf("%.2e", v), strconv.Itoa(i), strconv.Itoa(i % 2), "abc"[i%3:]}[kind]
			row[j] = quote + strings.Replace(cell, ".", mark, 1) + quote
			if random.Float64() < flaws {
				row[j] = oddCells[random.IntN(len(oddCells))]
			}
		}
		line := strings.Join(row, separator)
		if random.Float64() < flaws {
			line = []string{"", "#" + line, line + separator, "a remark"}[random.IntN(4)]
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, []string{"\n", "\r\n"}[random.IntN(2)]) + "\n"[random.IntN(2):]
}

// outcomes spells out all that becomes of a table, for each way to ask for it.
func outcomes(open func(Want) (*Sheet, error)) (all []string) {
	for _, query := range []data.Query{
		{}, {Target: "y"}, {Target: "1", Either: true, Encode: true, Prepare: true, Missing: data.KeepGaps},
		{Target: "2", Weights: "1"}, {Layout: []data.Use{{Name: "x", Role: data.Number}, {Name: "y", Role: data.Number}}},
	} {
		want, read := WantFor(query), func(s *Sheet) string { return fmt.Sprintln(s.Table(query)) }
		if query.Target == "" && query.Layout == nil {
			want, read = Want{}, func(s *Sheet) string { return fmt.Sprintln(s.Matrix()) }
		}
		if s, err := open(want); err != nil {
			all = append(all, err.Error())
		} else {
			all = append(all, read(s))
		}
	}
	return all
}

func fileOf(content string) *input.TextReader {
	return input.TextOfFile(io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))))
}

func streamOf(content string) *input.TextReader {
	return input.TextOfStream(strings.NewReader(content))
}

func sameOutcomes(t *testing.T, content string, got, want []string) {
	t.Helper()
	for k := range want {
		if got[k] != want[k] {
			t.Fatalf("%q gave\n%s\nand not\n%s", content, got[k], want[k])
		}
	}
}

func TestBlocksAndThreadsChangeNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	random := rand.New(rand.NewPCG(1, 2))
	for _, threads := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(threads)
		for range 150 {
			content := randomTable(random)
			sameOutcomes(t, content, outcomes(func(want Want) (*Sheet, error) {
				text := fileOf(content)
				text.Block = 1 + random.IntN(100)
				return FromText(text, want)
			}), outcomes(func(want Want) (*Sheet, error) { return FromText(fileOf(content), want) }))
		}
	}
}

// A cell that is kept as text meets none of the short cuts for decimals.
func TestDecimalsAreReadAsTheirTextIs(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 600 {
		content := randomTable(random)
		sameOutcomes(t, content, outcomes(func(want Want) (*Sheet, error) { return FromText(fileOf(content), want) }), outcomes(func(want Want) (*Sheet, error) {
			s, err := FromText(fileOf(content), want)
			if err != nil {
				return nil, err
			}
			s.pool = nil
			for _, r := range slices.Concat(s.rows, s.comments, s.marked, s.worded) {
				for j, cell := range r.cells() {
					r.words()[j], r.styles()[j] = r.store.keep(cell), asText
				}
			}
			return s, nil
		}))
	}
}

// A space after each cell changes nothing, except that it bars the splitter's short cut.
func TestDecimalsAreSplitAsOtherCellsAre(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		separator, cells := ",;\t|"[random.IntN(4)], make([]string, 1+random.IntN(6))
		for j := range cells {
			cells[j] = []string{"1", "-2.5", "3,5", " 4", `"5"`, ` "6,5"`, `"7"x`, "8e-3", "9e-", "1.", "", "-", "a"}[random.IntN(13)]
		}
		var rows [2]row
		for k, padding := range []string{"", " "} {
			line := strings.ReplaceAll(strings.Join(cells, string(separator)), string(separator), padding+string(separator))
			if separator == ',' {
				line = strings.ReplaceAll(line, `"6 ,5"`, `"6,5"`)
			}
			p := splitter{rest: line + padding + "\n", separator: separator, store: new(store)}
			rows[k], _ = p.row()
		}
		if !rows[0].equal(rows[1]) || rows[0].quoted != rows[1].quoted {
			t.Fatalf("%q was split as %q and as %q", cells, rows[0].cells(), rows[1].cells())
		}
	}
}

// largeTable has many blocks and batches, rows to leave out, a category, and cells of several
// lines. It returns the features with the category encoded.
func largeTable(rows int) (content string, features []float64) {
	random := rand.New(rand.NewPCG(7, 8))
	var text strings.Builder
	text.WriteString("y,a,kind,b,remark\n")
	for i := range rows {
		y := strconv.Itoa(i)
		a := random.NormFloat64()
		b := float64(random.IntN(1000)) / 8
		kind := random.IntN(4)
		if i%1000 == 999 {
			y = "NA"
		} else {
			levels := make([]float64, 4)
			levels[kind] = 1
			features = append(append(append(features, a), levels...), b)
		}
		fmt.Fprintf(&text, "%s,%v,%c,%v,%s\n", y, a, 'p'+kind, b, []string{"\"one\ntwo\"", "", ""}[i%3])
	}
	return text.String(), features
}

func TestALargeTableFromAFileOrAStream(t *testing.T) {
	const rows = 30_000
	content, features := largeTable(rows)
	query := data.Query{Target: "y", Encode: true, Exclude: []string{"remark"}}
	for _, open := range []func(string) *input.TextReader{fileOf, streamOf} {
		s, err := FromText(open(content), WantFor(query))
		if err != nil {
			t.Fatal(err)
		}
		pool := s.pool
		table, err := s.Table(query)
		if err != nil || !slices.Equal(table.Features.Dense, features) {
			t.Fatalf("the features differ (%v)", err)
		}
		table.Features.Dense[0] = math.Pi
		if pool != nil && !slices.Contains(pool, math.Pi) {
			t.Error("the matrix is a copy")
		}
		_, err = FromText(open(content+"1,\"2\n"+strings.Repeat("1,2,p,3,\n", 4*rows)), WantFor(query))
		if want := fmt.Sprintf("line %d, column 2: %v", 2+rows+rows/3, errOpenQuote); fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestLongColumnsAreSettledInOrder(t *testing.T) {
	query := data.Query{Target: "y", Encode: true}
	content := "y,a,b,c\n" + strings.Repeat("1,n,e,s\n2,N,E,S\n", manyRows)
	s, err := FromText(fileOf(content), WantFor(query))
	if err != nil {
		t.Fatal(err)
	}
	table, err := s.Table(query)
	if err != nil {
		t.Fatal(err)
	}
	for k, note := range table.Features.Notes[:3] {
		if want := fmt.Sprintf("column %d ", k+2); !strings.HasPrefix(note, want) {
			t.Errorf("note %d is %q", k, note)
		}
	}
}

func TestTheFirstOfManyBadCellsIsNamed(t *testing.T) {
	s, err := FromText(fileOf(strings.Repeat("1.5,2\n", 50_000)+strings.Repeat("1.5,x\n", 50_000)), Want{})
	if err == nil {
		_, err = s.Matrix()
	}
	if want := `line 50001, column 2: "x" is not`; !strings.HasPrefix(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}
