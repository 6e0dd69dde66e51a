package tableui

import (
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/screen"
)

var (
	explainedShare = screen.Definition{
		Term:    "R²",
		Meaning: "the share of the target's variance that the fit explains, on the rows it was fitted to.",
	}
	intercept = screen.Definition{
		Term:    "intercept",
		Meaning: "the constant that is added to the sum of columns times coefficients.",
	}
	accuracy = screen.Definition{
		Term:    "accuracy",
		Meaning: "the share of rows that are put in the right class. Held-out rows had no part in the fit.",
	}
)

func (v *solution) Explain() screen.Explanation {
	account := v.Account()
	account.Status = v.Status()
	account.Describe = v.describe
	if v.showsModel() {
		// Of the figures, a model shows only its intercept.
		clear(account.Figures)
	} else {
		account.Figures["r_squared"] = explainedShare
		account.Figures["accuracy"] = accuracy
	}
	account.Figures["intercept"] = intercept
	if v.showsModel() && !v.ShowsExact() {
		account.Source = "It will be the exact answer, at the " + v.Instance.Kind.Symbol + " that predicts held-out rows best."
	}
	return v.ExplainBy(account)
}

func (v *solution) describe(p *screen.Explanation) {
	v.DescribeVectors(p)
	kind := v.Instance.Kind
	if v.showsModel() {
		p.Define("coefficient", "what one unit of the column, or being of that level, adds to the prediction.")
		p.Define("per std. dev.", "what one standard deviation of it adds. The list is in this order, and the bars show it.")
		p.Define("held-out rows", "each row is predicted by a fit that has not seen it. "+
			"The second figure is what a model without any column achieves.")
		for _, score := range kind.Loss.Words().Glossary {
			p.Define(score.Term, score.Meaning)
		}
	}
	if cv, _ := v.C.Validation.Latest(); cv != nil {
		p.Add("Which "+kind.Symbol+" should I take?", fmt.Sprintf(
			"The rows were split into %d parts, and each was predicted from a fit to the others. "+
				"The %s is least, %s, at %s. "+
				"Up to %s it is within one standard error of that, with a simpler model. Press a for the best, or click on the curve.",
			cv.Folds, kind.Loss.Words().Error, text.Number(cv.Error, 4), v.Setting(cv.Param), v.Setting(cv.Param1SE)))
		p.Define("▲ "+string(bestSign), "the current "+kind.Symbol+", and the one that predicts held-out rows best.")
	}
}
