package sysml_test

import "testing"

// translation is a text, what it gives at some place of the document, and its findings.
type translation struct {
	text, want string
	findings   []string
}

func check(t *testing.T, tests map[string]translation, keys ...string) {
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			c := convert(t, test.text)
			c.WantAt(test.want, keys...)
			c.WantFindings(test.findings...)
		})
	}
}

var partTests = map[string]translation{
	"multiplicity": {
		text: `part def P; attribute n = 2 + 1;
			part def W { part a[2] : P; part b : P[1..4] ordered; part c : P[*]; part d : P[n]; part e : P[0]; part : P;
			ref part r : P; in part i : P; port p; item fuel; snapshot part later; }`,
		want: "{parts: {a: {type: P, count: 2}, b: {type: P, count: 4}, c: {type: P, count: '*'}, d: {type: P, count: 3}, P: {type: P}}}",
	},
	"redefinition": {
		text: "part def P; part def Q :> P; part def B { part a : P[4]; part b : P[2]; part c : P; } part def W :> B { part :>> a[1]; :>> b : Q; }",
		want: "{like: B, parts: {a: {type: P, count: 1}, b: {type: Q}}}",
	},
	"redefinition under a new name": {
		text:     "part def P; part def B { part a : P[4]; part c : P; } part def W :> B { part z :>> a; }",
		want:     "{parts: {z: {type: P, count: 4}, c: {type: P}}}",
		findings: []string{"drawing-assumption:1"},
	},
	"a count that an attribute gives": {
		text: "part def P; part def B { attribute n default 2; part a : P[n]; } part def W :> B { :>> n = 5; }",
		want: "{like: B, parts: {a: {type: P, count: 5}}}",
	},
	"subsets are not counted twice": {
		text: "part def P; part def W { part all4 : P[4]; part left :> all4; part pair[2] subsets all4; part both : P[2] = (x, y); part x : P; part y : P; }",
		want: "{parts: {all4: {type: P}, left: {type: P}, pair: {type: P, count: 2}, x: {type: P}, y: {type: P}}}",
	},
	"a collection of everything": {
		text:     "part def T; part def C :> T { part subs : T[*]; }\npart def W :> C { part a : T; }",
		want:     "{like: C, parts: {a: {type: T}}}",
		findings: []string{"drawing-assumption:1"},
	},
	"several generals": {
		text:     "part def A { part a; } part def B { part b; attribute mtbf = 2 [d]; }\npart def W :> A, B;",
		want:     "{like: B, parts: {a: {type: a}}}",
		findings: []string{"drawing-assumption:2"},
	},
	"redundancy": {
		text: "part def P; part def W { attribute needs = 1; part a : P[3] { attribute needs = 2; attribute commonCause = 5 ['%']; } part b : P; }",
		want: "{needs: 1, parts: {a: {type: P, count: 3, needs: 2, common_cause: 0.05}, b: {type: P}}}",
	},
	"a chosen variant": {
		text: "part def A; part def B; variation part def V { variant part a : A; variant part b : B; }\npart def W { part x : V = V::b; }",
		want: "{parts: {x: {type: B}}}", findings: []string{"untranslated:1"},
	},
	"units": {
		text: "part def W { attribute failureRate = 2 / 1000 [yr] + 500 [FIT] * 0; attribute MTTR = 90 [SI::min]; }",
		want: "{rate: 2.28310502283105e-07 /h, failures: {Failure: {share: 1, repair: 1.5 h}}}",
	},
	"an expression sees redefinitions": {
		text: "part def B { attribute stress default 1; attribute failureRate = 1e-6 [h^-1] * stress ** 2; } part def W :> B { attribute :>> stress = 3; }",
		want: "{like: B, rate: 9e-06 /h}",
	},
	"a tag under another name": {
		text: "part def B { attribute failureRate; } part def W :> B { attribute wear redefines failureRate = 1e-5 ['1/h']; }",
		want: "{like: B, rate: 1e-05 /h}",
	},
	"derived figures": {
		text: "part def W { attribute mtbf = 500 [h]; attribute failureRate = 1 / mtbf; attribute reliability = exp(-failureRate * 1 [h]); }",
		want: "{mtbf: 500 h}",
	},
	"the nearest figure wins": {
		text: "part def B { attribute failureRate default 1e-6; } part def W :> B { attribute mttf = 7 [h]; }",
		want: "{like: B, mtbf: 7 h}",
	},
	"a sum over the parts": {
		text:     "part def P { attribute failureRate = 1e-6; } part def W { part p : P;\nattribute failureRate = sum(p.failureRate); }",
		want:     "{parts: {p: {type: P}}}",
		findings: []string{"drawing-assumption:2"},
	},
	"metadata": {
		text:     "metadata def Rel { attribute failureRate; } part def W; @Rel about W { failureRate = 4 [FIT]; } @Risk about W { probability = 0.3; }",
		want:     "{rate: 4e-09 /h}",
		findings: []string{"unread-number:1"},
	},
	"an open value hides the general's": {
		text: "part def B { attribute failureRate default 1e-6; } part def W :> B { attribute x; :>> failureRate = x; }",
		want: "{rate: }",
	},
	"what cannot be worked out": {
		text: `part def W { attribute failureRate = 3 [kg];
			attribute mttr = lookup(1);
			attribute failureRatePerHour = 1e-6;
			part p; attribute :>> p.failureRate = 1; }`,
		want:     "{rate: , failures: {Failure: {share: 1, repair: }}, parts: {p: {type: p}}}",
		findings: []string{"untranslated:1", "untranslated:2", "unread-number:3", "untranslated:4"},
	},
}

func TestParts(t *testing.T) { check(t, partTests, "components", "W") }

func TestAUsageThatSaysMoreIsAComponent(t *testing.T) {
	c := convert(t, `part def P { attribute failureRate default 0.001; }
		part def W { part plain : P { port x; } part worn : P { :>> failureRate = 0.002; } }`)
	c.WantAt("{P: {rate: 0.001}, W: {parts: {plain: {type: P}, worn: {type: worn}}}, worn: {like: P, rate: 0.002}}", "components")
}

func TestAValueThatDependsOnTheWholeIsNotGuessed(t *testing.T) {
	convert(t, `part def B { attribute base default 1;
		part p { attribute failureRate = base; } }
		part def W :> B { :>> base = 2; }`).WantFindings("untranslated:2")
}
