package load

import (
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
)

const (
	fit = 1e-9 // per hour

	// No real component fails hourly, or once in ten billion years.
	likelyRateBelow = 1.0
	likelyRateAbove = 1e-5 * fit
)

// checkPlausible warns of valid numbers that were almost surely meant otherwise.
func (d *decoder) checkPlausible(c *model.Component) {
	warn := func(key string, quantity *model.Quantity, doubt string) {
		d.findings.Add(rule.ImplausibleValue, quantity.Pos, "%s %s", mention(key, quantity), doubt)
	}
	checkRate := func(rate *model.Quantity) {
		switch {
		case !rate.IsKnown():
		case rate.Value >= likelyRateBelow:
			warn("rate", rate, "means a failure every hour or oftener; if it is in FIT, write that unit")
		case rate.Value > 0 && rate.Value < likelyRateAbove && strings.Contains(strings.ToLower(rate.Text), "fit"):
			warn("rate", rate, "is far below any real component's; if it is per hour, write /h")
		}
	}
	checkRate(c.Rate)
	for _, failure := range c.Failures.All() {
		checkRate(failure.Rate)
	}
	if c.MTBF.IsKnown() && c.MTBF.Value < 1/likelyRateBelow {
		warn("mtbf", c.MTBF, "is less than an hour; if it is a failure rate, use the key \"rate\"")
	}
	if c.Probability.IsKnown() && c.Probability.Value > 0.9 && c.Probability.Value < 1 {
		warn("probability", c.Probability, "is the chance of failing; if it is the chance of working, use the key \"reliability\"")
	}
	if c.Reliability.IsKnown() && c.Reliability.Value < 0.1 && c.Reliability.Value > 0 {
		warn("reliability", c.Reliability, "is the chance of working; if it is the chance of failing, use the key \"probability\"")
	}
	for _, part := range c.Parts.All() {
		if part.CommonCause.IsKnown() && part.CommonCause.Value > 0.5 {
			warn("common_cause", part.CommonCause, "makes most failures strike all copies; it is usually from 0.5% to 10%")
		}
	}
}
