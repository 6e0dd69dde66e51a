package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/files/formats"
	"gapscope/internal/job"
	"gapscope/tui"
)

// visit is an explorer on the real file system, whose clock stands still while anything computes.
type visit struct {
	*testing.T
	model tea.Model
	tick  tea.Cmd
}

// exploreTables writes a table of houses, a sparse one, and one with a name that no flag can spell.
func exploreTables(t *testing.T, test func(v *visit)) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(1, 2))
	houses := "id,area,age,rooms,town,sold,price\n"
	sparse := ""
	twins := "a,\"b,c\",y\n"
	for i := range 40 {
		area := 50 + 100*random.Float64()
		age := fmt.Sprint(random.IntN(60))
		town := random.IntN(3)
		price := 3*area + 40*float64(town) + 20*random.NormFloat64()
		if i%9 == 0 {
			age = ""
		}
		rooms := 1 + random.IntN(3)
		sold := "no"
		if area+40*random.NormFloat64() > 100 {
			sold = "yes"
		}
		houses += fmt.Sprintf("%d,%.1f,%s,%d,%c,%s,%.0f\n", i+1, area, age, rooms, 'A'+town, sold, price)
		sparse += fmt.Sprintf("%.0f 2:%.1f %d:1 12:%d\n", price, area, 3+random.IntN(8), town+1)
		twins += fmt.Sprintf("%.1f,%d,%.0f\n", area, town, price)
	}
	for name, content := range map[string]string{"houses.csv": houses, "houses.svm": sparse, "twins.csv": twins} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	synctest.Test(t, func(t *testing.T) {
		o := tui.Options{Files: explorerFiles{new(formats.Files), t.Context()}, Budget: job.NewBudget(1), MaxSize: 16}
		o.Settings.MaxIter = 1
		model, stop := tui.New(t.Context(), o)
		defer stop()
		v := &visit{T: t, model: model}
		v.send(tea.WindowSizeMsg{Width: 130, Height: 40})
		test(v)
	})
}

// send also waits until the explorer asks for no more frames.
func (v *visit) send(msg tea.Msg) {
	for _, v.tick = v.model.Update(msg); v.tick != nil; {
		_, v.tick = v.model.Update(v.tick())
	}
}

// press sends each character as a key. A line feed is enter, and \e escape.
func (v *visit) press(keys string) {
	for _, r := range keys {
		key := tea.KeyPressMsg{Code: r, Text: string(r)}
		if code, ok := map[rune]rune{'\n': tea.KeyEnter, '\x1b': tea.KeyEscape}[r]; ok {
			key = tea.KeyPressMsg{Code: code}
		}
		v.send(key)
	}
}

func (v *visit) screen() string { return ansi.Strip(v.model.View().Content) }

func (v *visit) shows(patterns ...string) {
	v.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(v.screen()) {
			v.Fatalf("no %q on the screen:\n%s", pattern, v.screen())
		}
	}
}

// agreesWith checks that C shows the command, and that this gives the model that is shown and saved.
func (v *visit) agreesWith(command string) {
	v.Helper()
	v.press("C")
	v.shows(`This model: *\ngapscope ` + regexp.QuoteMeta(command) + ` *\n`)
	v.press("\x1bwshown.json\n")
	v.shows("Saved shown.json")
	var args []string
	for _, word := range regexp.MustCompile(`'[^']*'|\S+`).FindAllString(command+" --model fitted.json --json", -1) {
		args = append(args, strings.Trim(word, "'"))
	}
	var out, complaint strings.Builder
	var report struct {
		Error, Intercept float64
		Loss             string
	}
	code := Run(v.Context(), args, strings.NewReader(""), &out, &complaint)
	if code != 0 || json.Unmarshal([]byte(out.String()), &report) != nil {
		v.Fatalf("%s: %d, %s", command, code, &complaint)
	}
	shown, _ := os.ReadFile("shown.json")
	if fitted, err := os.ReadFile("fitted.json"); err != nil || string(shown) != string(fitted) || os.Remove("shown.json") != nil {
		v.Fatalf("%s wrote\n%s\nand the explorer\n%s", command, fitted, shown)
	}
	score := map[string]string{
		"mean squared error": "RMS error +" + text.Figure(math.Sqrt(report.Error), 4),
		"mean pinball loss":  "mean pinball loss +" + text.Figure(report.Error, 4),
		"error rate":         fmt.Sprintf("accuracy +%.1f%%", 100*(1-report.Error)),
	}[report.Loss]
	v.shows("Cross-validated model", "held-out "+report.Loss, score+" ", `\(intercept\) +`+text.Figure(report.Intercept, 4)+" ")
}

func TestTheExplorerShowsTheModelOfFit(t *testing.T) {
	exploreTables(t, func(v *visit) {
		v.press("ohouses.csv\n")
		v.shows("▸ price", "town +more than two classes")
		v.press("town\n")
		v.shows("town has 3 different values")
		v.press("ohouses.csv\n\n")
		v.agreesWith("fit houses.csv --target price")
		v.press("mdantzig\n")
		v.agreesWith("fit houses.csv --target price --method dantzig")
		v.press("mquantile\n\n")
		v.agreesWith("fit houses.csv --target price --method quantile")
		v.press("mquantile\n0.8\n")
		v.agreesWith("fit houses.csv --target price --level 0.8")
		v.press("manother\nsold\n")
		v.agreesWith("fit houses.csv --target sold")
		v.press("msvm\n")
		v.agreesWith("fit houses.csv --target sold --method svm")
		v.press("]C")
		v.shows("The model at the cross-validated λ, which")
		v.press("\x1b1wm.json\n")
		v.shows("a model is saved from the exact answer")
	})
}

func TestTheModelFollowsTheColumns(t *testing.T) {
	exploreTables(t, func(v *visit) {
		v.press("ohouses.csv\n\nc")
		v.shows("id +left out +an identifier", "area +number +yes", "age +number +5 ", "town +category .* 3: A, B, C", "price +target")
		v.press(" /area\n /rooms\nt/age\n+")
		v.shows("id +number", "area +left out +by you", "rooms +category", "▸ age +number +5 +always")
		v.press("/price\n ")
		v.shows("price is the target")
		v.press("\x1b")
		v.agreesWith("fit houses.csv --target price --exclude area --include id --categorical rooms --keep age")
		v.press("cuuu\x1bu")
		v.agreesWith("fit houses.csv --target price")

		v.press("otwins.csv\n\nc/b,c\n k ")
		v.shows("Error: .*twins.csv", "▸ a +number +yes")
		v.press("\x1b")
		v.agreesWith("fit twins.csv --target y --exclude b,c")

		v.press("ohouses.svm\nc/feature 12\n ")
		v.shows("▸ feature 12 +left out", "13 of 13")
		v.press("\x1b")
		v.agreesWith("fit houses.svm --target label --exclude 'feature 12'")
	})
}
