package cli_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"gonum.org/v1/gonum/floats"
)

type fitted struct {
	report
	Method  string
	Rows    int
	Classes []string
	Ignored []struct{ Column, Reason string }
}

func parse[T fitted | predicted[float64] | predicted[string]](t *testing.T, line string) (v T) {
	t.Helper()
	got := run(t.Context(), "", line+" --json")
	if err := json.Unmarshal([]byte(got.stdout), &v); err != nil || got.code != 0 {
		t.Fatalf("%s: %v: %+v", line, err, got)
	}
	return v
}

type predicted[T float64 | string] struct{ Predictions []T }

func (f fitted) coefficient(name string) float64 { return f.X[slices.Index(f.Names, name)] }

// flat is a row of flats.csv, whose rent is 100 + 10·area + 50·lift + 200·fee + 80·(town = west).
type flat struct {
	area, fee float64
	lift      bool
	town      string
}

func (f flat) rent() float64 {
	rent := 100 + 10*f.area + 200*f.fee
	if f.lift {
		rent += 50
	}
	if f.town == "west" {
		rent += 80
	}
	return rent
}

func flats() (list []flat) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		list = append(list, flat{
			area: float64(30 + random.IntN(60)),
			fee:  float64(random.IntN(20)) / 100,
			lift: random.IntN(2) == 0,
			town: []string{"east", "north", "west"}[random.IntN(3)],
		})
	}
	return list
}

func writeFlats(t *testing.T) {
	t.Chdir(t.TempDir())
	table := "flat_id,listed,area,lift,fee,town,rent,dear\n"
	for i, f := range flats() {
		dear := "no"
		if f.rent() > 800 {
			dear = "=yes"
		}
		table += fmt.Sprintf("%d,2024-03-%02d,%g,%v,%.0f%%,%s,\"$%g\",%s\n",
			7001+3*i, 1+i%28, f.area, f.lift, 100*f.fee, f.town, f.rent(), dear)
	}
	writeText(t, "flats.csv", table)
}

func TestFitReadsATableAsItIsAndPredictsNewRows(t *testing.T) {
	writeFlats(t)
	const fit = "fit flats.csv --target rent --exclude dear"
	got := parse[fitted](t, fit+" --model m.json")
	ignoresLabels := len(got.Ignored) == 3 && got.Ignored[0].Column == "flat_id" && got.Ignored[1].Column == "listed"
	if got.Method != "lasso" || got.Rows != 40 || got.RSquared < 0.999999 || !ignoresLabels {
		t.Errorf("got %+v", got)
	}
	for name, want := range map[string]float64{"area": 10, "lift": 50, "fee": 200, "town=west": 80, "town=east": 0} {
		if !near(got.coefficient(name), want) {
			t.Errorf("%s has the coefficient %g, not %g", name, got.coefficient(name), want)
		}
	}
	text := run(t.Context(), "", fit).stdout
	byInfluence := strings.Index(text, "area") <= strings.Index(text, "lift")
	if !strings.Contains(text, "predicting the mean") || !strings.Contains(text, "flat_id (an identifier)") || !byInfluence {
		t.Error(text)
	}

	writeText(t, "new.csv", "town,note,fee,lift,area\nwest,x,10%,TRUE,50\nsouth,y,0.1,false,50\neast,z,0%,false,\n")
	var mean float64
	for _, f := range flats() {
		mean += f.area / 40
	}
	rents := parse[predicted[float64]](t, "predict m.json new.csv").Predictions
	if want := []float64{750, 620, 100 + 10*mean}; !floats.EqualApprox(rents, want, 1e-9) {
		t.Errorf("got %v, want %v", rents, want)
	}
	if notes := run(t.Context(), "", "predict m.json new.csv").stderr; !strings.Contains(notes, "south") {
		t.Errorf("the new level is not noted: %q", notes)
	}
	notes := run(t.Context(), "town,fee,lift,area\nwest,5,true,40%\n", "predict m.json -").stderr
	if !strings.Contains(notes, "500%") || !strings.Contains(notes, "as fractions") {
		t.Errorf("the units are not noted: %q", notes)
	}
}

func TestAWorkbookGivesTheModelOfTheSameCSV(t *testing.T) {
	writeFlats(t)
	book := excelize.NewFile()
	set := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	set(book.SetSheetRow("Sheet1", "A1", &[]string{"area", "lift", "fee", "town", "rent"}))
	for i, f := range flats() {
		row := fmt.Sprint(i + 2)
		set(book.SetCellValue("Sheet1", "A"+row, f.area))
		set(book.SetCellValue("Sheet1", "B"+row, f.lift))
		set(book.SetCellValue("Sheet1", "C"+row, f.fee))
		set(book.SetCellValue("Sheet1", "D"+row, f.town))
		set(book.SetCellValue("Sheet1", "E"+row, f.rent()))
	}
	set(book.SaveAs("flats.xlsx"))
	got := parse[fitted](t, "fit flats.xlsx --target rent")
	want := parse[fitted](t, "fit flats.csv --target rent --exclude dear")
	if !slices.Equal(got.Names, want.Names) || !floats.EqualApprox(got.X, want.X, 1e-9) {
		t.Errorf("got %v %v, want %v %v", got.Names, got.X, want.Names, want.X)
	}
}

func TestTwoClassesKeepTheirLabels(t *testing.T) {
	writeFlats(t)
	for method, flag := range map[string]string{"slda": "", "svm": " --method svm"} {
		got := parse[fitted](t, "fit flats.csv --target dear --exclude rent --model m.json"+flag)
		if got.Method != method || got.Accuracy < 0.9 || !slices.Equal(got.Classes, []string{"=yes", "no"}) {
			t.Errorf("got %+v", got)
		}
		writeText(t, "new.csv", "area,lift,fee,town\n20,false,0,east\n120,true,0.2,west\n")
		if got := parse[predicted[string]](t, "predict m.json new.csv").Predictions; !slices.Equal(got, []string{"no", "=yes"}) {
			t.Errorf("%s predicts %v", method, got)
		}
		if got := run(t.Context(), "", "predict m.json new.csv").stdout; got != "dear\nno\n'=yes\n" {
			t.Errorf("the CSV is %q", got)
		}
	}
}

// With nothing to go by, a classifier must still do as well as naming the larger class.
func TestARareClassIsNotGuessedHalfTheTime(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(2, 2))
	writeTable(t, "rare.csv", "a,b,y", 200, func(i float64) []float64 {
		return []float64{random.NormFloat64(), random.NormFloat64(), math.Floor(i / 180)}
	})
	if got := parse[fitted](t, "fit rare.csv --target y"); got.Method != "slda" || got.Accuracy < 0.9-1e-9 {
		t.Errorf("got %+v", got)
	}
}

func TestAQuantileHasItsShareOfRowsBelowIt(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(3, 3))
	var targets []float64
	writeTable(t, "t.csv", "a,b,y", 200, func(float64) []float64 {
		a := 10 * random.Float64()
		targets = append(targets, a*(1+random.Float64()))
		return []float64{a, random.NormFloat64(), targets[len(targets)-1]}
	})
	got := parse[fitted](t, "fit t.csv --target y --level 0.9 --model m.json")
	if got.Method != "quantile" || math.Abs(got.coefficient("a")-1.9) > 0.1 {
		t.Errorf("got %+v", got)
	}
	below := 0
	for i, fit := range parse[predicted[float64]](t, "predict m.json t.csv").Predictions {
		if targets[i] < fit-1e-9 {
			below++
		}
	}
	if below < 177 || below > 180 {
		t.Errorf("%d of 200 rows are below the fit", below)
	}
}

func TestFitTakesBoundsInTheTablesUnitsAndKeepsColumnsIn(t *testing.T) {
	writeFlats(t)
	got := parse[fitted](t, "fit flats.csv --target rent --exclude dear --box=0:60")
	if !near(got.coefficient("fee"), 60) || slices.Min(got.X) < 0 {
		t.Errorf("got %v %v", got.Names, got.X)
	}
	first := result(t, "path lasso --data flats.csv --target rent --exclude dear --prepare --keep town,LIFT", "optimal").Breakpoints[0]
	if len(first.X.Index) != 3 || slices.Contains(first.X.Index, 0) {
		t.Errorf("the path starts at %+v", first)
	}
}

// k is correlated with the cause a, and has no effect of its own.
func TestAKeptColumnIsAdjustedFor(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(5, 5))
	writeTable(t, "t.csv", "a,k,y", 100, func(float64) []float64 {
		a := random.NormFloat64()
		return []float64{a, a/2 + random.NormFloat64(), a + random.NormFloat64()}
	})
	const path = " --data t.csv --target y --prepare --keep k"
	lasso := result(t, "path lasso"+path, "optimal").Breakpoints[0]
	dantzig := result(t, "path dantzig"+path, "optimal").Breakpoints[0]
	if !floats.EqualApprox(lasso.X.Value, dantzig.X.Value, 1e-12) {
		t.Errorf("dantzig starts at %v, and least squares on k alone gives %v", dantzig.X, lasso.X)
	}
	parse[fitted](t, "fit t.csv --target y --keep k --method dantzig")
}

func TestFitSaysWhatItMakesOfDoubtfulColumns(t *testing.T) {
	t.Chdir(t.TempDir())
	table := "mass,cost,zip,y\n"
	for i := range 60 {
		cost := 700 + i*i*7%900
		written := strings.TrimPrefix(fmt.Sprintf("%d.%03d", cost/1000, cost%1000), "0.")
		table += fmt.Sprintf("%d.5 kg,€%s,%d,%g\n", 40+i, written, 10001+i%4, float64(cost)/100)
	}
	writeText(t, "t.csv", table)
	got := run(t.Context(), "", "fit t.csv --target y")
	for _, want := range []string{"a thousands separator", "name it in --categorical", "as numbers in kg", "flatter"} {
		if !strings.Contains(got.stderr+got.stdout, want) {
			t.Errorf("%q is not said: %+v", want, got)
		}
	}
	if got := parse[fitted](t, "fit t.csv --target y"); !near(got.coefficient("cost"), 0.01) {
		t.Errorf("got %v", got.X)
	}
	writeText(t, "t.csv", "a,y\n1,0.1\n2,0.1\n3,1.1\n4,0.1\n")
	if got := parse[fitted](t, "fit t.csv --target y"); got.Method != "lasso" {
		t.Errorf("one row that differs makes a class for %s", got.Method)
	}
}

func TestASparseFileGivesTheModelOfTheDenseOne(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(4, 4))
	sparse := ""
	dense := "feature 1,feature 2,feature 3,label\n"
	for range 50 {
		a := random.IntN(3)
		b := random.IntN(2) * 7
		c := 1 + random.IntN(9)
		y := float64(2*a-b) + random.NormFloat64()
		dense += fmt.Sprintf("%d,%d,%d,%g\n", a, b, c, y)
		sparse += strings.NewReplacer(" 1:0", "", " 2:0", "").Replace(fmt.Sprintf("%g 1:%d 2:%d 3:%d\n", y, a, b, c))
	}
	writeText(t, "t.svm", sparse)
	writeText(t, "t.csv", dense)
	for _, method := range []string{"lasso", "lasso --categorical 1", "dantzig", "quantile"} {
		got := parse[fitted](t, "fit t.svm --model s.json --method "+method)
		want := parse[fitted](t, "fit t.csv --target label --model d.json --method "+method)
		if !floats.EqualApprox(got.X, want.X, 1e-9) || !near(got.Error, want.Error) {
			t.Errorf("%s: got %v, want %v", method, got.X, want.X)
		}
		fromDense := parse[predicted[float64]](t, "predict d.json t.csv").Predictions
		for _, files := range []string{"s.json t.svm", "d.json t.svm", "s.json t.csv"} {
			if !floats.EqualApprox(parse[predicted[float64]](t, "predict "+files).Predictions, fromDense, 1e-9) {
				t.Errorf("%s: %s predicts otherwise", method, files)
			}
		}
	}
}

// Each group has its own offset and its own marker column, which helps only if a fold has seen the group.
func TestGroupedFoldsDoNotFlatter(t *testing.T) {
	t.Chdir(t.TempDir())
	offsets := []float64{3, -1, 4, -5, 9, -2}
	writeTable(t, "t.csv", "site,marker,y", 60, func(i float64) []float64 {
		return []float64{math.Mod(i, 6), math.Mod(i, 6), offsets[int(i)%6] + math.Sin(i)/10}
	})
	const fit = "fit t.csv --target y --categorical marker "
	plain, grouped := parse[fitted](t, fit+"--exclude site"), parse[fitted](t, fit+"--groups site")
	if plain.RSquared < 0.99 || grouped.RSquared > 0.3 {
		t.Errorf("R² is %g, and %g by groups", plain.RSquared, grouped.RSquared)
	}
}

func TestPredictionsKeepTheDigitsOfTimestamps(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTable(t, "t.csv", "micros,y", 30, func(i float64) []float64 { return []float64{1.7e15 + i*i, 0.3 * i * i} })
	parse[fitted](t, "fit t.csv --target y --model m.json")
	if got := parse[predicted[float64]](t, "predict m.json t.csv").Predictions; !near(got[1], 0.3) || !near(got[10], 30) {
		t.Errorf("got %v", got)
	}
}

func TestTheExplorerOpensATableWithoutItsFaultyColumn(t *testing.T) {
	t.Chdir(t.TempDir())
	table := "a,station,y\n1,c168,2\n"
	for i := range 40 {
		table += fmt.Sprintf("%d,%d,%d\n", i%7, 100+3*i, 2*(i%7))
	}
	writeText(t, "t.csv", table)
	if got := run(t.Context(), "", "t.csv").stderr; !strings.Contains(got, "--target y --exclude station") {
		t.Error(got)
	}
	if got := run(t.Context(), "", "fit t.csv --target y"); got.code != 2 || !strings.Contains(got.stderr, "line 2, column 2") {
		t.Errorf("got %+v", got)
	}
}

func TestATableWithoutAHeaderIsNotReadShifted(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTable(t, "t.csv", "", 20, func(i float64) []float64 { return []float64{2 * math.Sin(i), math.Sin(i), math.Cos(i)} })
	writeText(t, "new.csv", "0.5,0.25\n0.1,0.75\n")
	parse[fitted](t, "fit t.csv --target 1 --model m.json")
	if got := run(t.Context(), "", "predict m.json new.csv"); got.code != 2 || !strings.Contains(got.stderr, "column 3") {
		t.Errorf("got %+v", got)
	}
}

func TestAVersion1ModelStillPredicts(t *testing.T) {
	model, err := filepath.Abs("../../../testdata/model-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	writeText(t, "new.csv", "soil,rain,irrigated\nclay,600,yes\nsand,NA,no\n,500,no\n")
	got := parse[predicted[float64]](t, "predict "+model+" new.csv").Predictions
	if want := []float64{7.75, 4, 5.5}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFitAndPredictSayWhatIsWrong(t *testing.T) {
	writeFlats(t)
	parse[fitted](t, "fit flats.csv --target rent --exclude dear --model m.json")
	saved, _ := os.ReadFile("m.json")
	writeText(t, "newer.json", strings.Replace(string(saved), `"version": 1`, `"version": 2, "novelty": 1`, 1))
	writeText(t, "cut.json", string(saved[:len(saved)/2]))
	writeText(t, "typed.json", strings.Replace(string(saved), `"base"`, `"bass"`, 1))
	writeText(t, "few.csv", "area,town\n50,east\n")
	for line, want := range map[string]string{
		"fit":                         "fit takes one table",
		"fit flats.csv":               "name the target column",
		"fit flats.csv --target town": "3 different values (east, north and west), but a classifier here needs exactly two classes",
		"fit flats.csv --target rent --method linf":     "it must be dantzig, lasso, quantile, svm or slda",
		"fit flats.csv --target rent --level 1":         "between 0 and 1",
		"fit flats.csv --target rent --keep flat_id":    "--include would use it",
		"fit flats.csv --target rent --keep aera":       `did you mean "area"`,
		"fit flats.csv --target rent --model flats.csv": "--model",
		"predict m.json":                           "takes a model and a table",
		"predict m.json few.csv":                   "lift",
		"predict newer.json flats.csv":             "use a newer gapscope",
		"predict cut.json flats.csv":               "the model is damaged",
		"predict typed.json flats.csv":             `unknown field "bass"`,
		"predict flats.csv m.json":                 "this is not a model",
		"predict m.json flats.csv --out flats.csv": "--out",
	} {
		if got := run(t.Context(), "", line); got.code != 2 || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v, want %q", line, got, want)
		}
	}
}

func TestOtherCommandsDropRowsWithGapsAndNameTheFlags(t *testing.T) {
	t.Chdir(t.TempDir())
	writeText(t, "t.csv", "a,kind,y\n1,u,2\n,v,9\n3,u,6\n4,v,8\n5,u,10\n6,v,12\n")
	got := run(t.Context(), "", "solve lasso --data t.csv --target y --lambda 1e-9 --json")
	for _, want := range []string{"1 row", "--missing mean", "--categories encode", "no intercept"} {
		if !strings.Contains(got.stderr, want) {
			t.Errorf("the notes lack %q: %s", want, got.stderr)
		}
	}
	if x := decode(t, got, "optimal").X; len(x) != 1 || !near(x[0], 2) {
		t.Errorf("x is %v", x)
	}
}
