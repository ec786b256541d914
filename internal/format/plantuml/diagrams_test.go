package plantuml_test

import "testing"

func TestLifelinesAndLanesFindTheirComponents(t *testing.T) {
	c := convert(t, uml(`class "Door lock" as Lock`)+uml("actor U", `participant "Lock {MTBF = 9 h}" as L`, "U -> L")+uml("|Door lock|", ":a;"))
	c.WantAt("{Lock: {label: Door lock, mtbf: 9 h}}", "components")
	c.WantAt("[{from: U, to: Lock}]", "sequences", "d", "messages")
	c.WantAt("{a: {by: Lock}}", "activities", "d", "steps")
}

func TestComposition(t *testing.T) {
	for text, parts := range map[string]string{
		`W *-- P`:                                                     "{P: {type: P}}",
		`P "1..4" --* "1" W`:                                          "{P: {type: P, count: 4}}",
		`P "spare 2" <-up-* W`:                                        "{spare: {type: P, count: 2}}",
		`W *--> "many" P : contains >`:                                "{P: {type: P, count: '*'}}",
		`W *-- "0..MAX" P`:                                            "{P: {type: P, count: '*'}}",
		`W *-- "2 .. 10"/cells P`:                                     "{cells: {type: P, count: 10}}",
		`W *-- P : has 4 >`:                                           "{P: {type: P, count: 4}}",
		`W *-- P : 4 wheels`:                                          "{wheels: {type: P, count: 4}}",
		`W *-- P : wheels[4]`:                                         "{wheels: {type: P, count: 4}}",
		`W *-- P : channel 2`:                                         "{channel: {type: P}}",
		`W *-- "2 {ordered, needs = 1}" P`:                            "{P: {type: P, count: 2, needs: 1}}",
		`W "{needs: 1}" *-- "2" P : {commonCause: 5%}`:                "{P: {type: P, count: 2, needs: 1, common_cause: 0.05}}",
		"W *-- P : main\nW *-- P : backup":                            "{main: {type: P}, backup: {type: P}}",
		"W *-- P\nW *-- P":                                            "{'P #1': {type: P}, 'P #2': {type: P}}",
		"class W\nW::field *-- P":                                     "{P: {type: P}}",
		"W o-- P\nW *-[hidden]- P\nW +-- P":                           "absent",
		"component W {\n[P]\nport p\n}":                               "{P: {type: P}}",
		"package W {\n[P]\n}":                                         "absent",
		`W *-- "3" P : {needs = 2}`:                                   "{P: {type: P, count: 3, needs: 2}}",
		"W *-- P\n@enduml\n@startuml\nW *-- \"2\" P":                  "{P: {type: P, count: 2}}",
		"package a {\nclass P\n}\npackage b {\nclass P\n}\nW *-- b.P": "{P (b): {type: P (b)}}",
	} {
		c := convert(t, uml(text))
		c.WantAt(parts, "components", "W", "parts")
		c.WantFindings()
	}
}

func TestAnUnclearCountIsStillToBeGiven(t *testing.T) {
	for _, link := range []string{`"1,000" P`, `"1 000" P`, `"0..10,000" P`, `"2oo3" P`, `"2 out of 3" P`, `P : 2oo3`, `P : has 1,000`} {
		c := convert(t, uml("W *-- "+link))
		c.WantAt("{P: {type: P, count: '*'}}", "components", "W", "parts")
		c.WantFindings("unread-number:2")
	}
}

func TestAttributes(t *testing.T) {
	for text, want := range map[string]string{
		"{ probability = 0.1 }":               "{probability: 0.1}",
		"{ failureRate : Real = 2 FIT }":      "{rate: 2 FIT}",
		"{\nfailure rate = 2 FIT\n}":          "{rate: 2 FIT}",
		"{\nrate = 2 FIT\n}":                  "{rate: 2 FIT}",
		"{\nfailureRate = own\n}":             "{rate: own}",
		"{\nMTBF : years = 10\n}":             "{mtbf: 10 year}",
		"{\nrate = 5\nlambda = f\ntop = 0\n}": "{}",
	} {
		c := convert(t, uml("class A "+text))
		c.WantAt(want, "components", "A")
		c.WantFindings()
	}
}

func TestNoNumberIsDroppedUnsaid(t *testing.T) {
	for text, want := range map[string]string{
		":a {rate = 1e-3};":                                "unknown-key:2",
		":a {hazard = 5 FIT};":                             "unknown-key:2",
		":a {probability = };":                             "invalid-value:2",
		":a (probability = 0.5);":                          "unread-number:2",
		":a {probability = 0.5;":                           "unread-number:2",
		"W *-- P : {count = 3}":                            "unknown-key:2",
		`W *-- "2" P : needs = 1`:                          "unread-number:2",
		`W o-- "{commonCause = 5%}" P`:                     "unknown-key:2",
		"(a) .> (b) : {probability = 0.5}":                 "unknown-key:2",
		"Up --> Down : fail {rate = 1e-4 /h}":              "unknown-key:2",
		"class A {\nMTBF (h) = 1000\n}":                    "unread-number:3",
		"class A {\nfalureRate = 1e-3\n}":                  "untranslated:3",
		"class A {\nrate = 2 FPMX\n}":                      "unread-number:3",
		"class A {\nrate = 2e-6\n}":                        "unread-number:3",
		"class A {\nwear = 40 FIT\n}":                      "unread-number:3",
		"class A {\nfailureRateUnit = FIT\n}":              "unread-number:3",
		"class A\nnote right of A : MTBF: 5 years":         "unread-number:3",
		"class A\nlegend\nfailure rate = 1e-6\nend legend": "unread-number:4",
		"class A\nA --> B : failureRate = 1e-6":            "unread-number:3",
		"actor A\nA : failureRate = 1e-6\nA --> (b)":       "unread-number:3",
		"[*] --> A\nA : MTTF = 5 h":                        "unread-number:3",
		"[*] --> A\nA --> B : 2 FPMH":                      "untranslated:3",
		"class A {\nneeds = 1\n}":                          "unread-number:3",
		"class A {\nprobability = 0.1\n}":                  "unread-number:3",
		"[*] --> A\nA --> B : after(1/2 h)":                "untranslated:3",
		"[*] --> A\nA --> B : after 1/2 h":                 "untranslated:3",
		"[*] --> A\nA --> B : go / n *= 2":                 "untranslated:3",
		"[*] --> A\nA --> B : go / C.n = 2":                "untranslated:3",
		"[*] --> A\nA --> B : / C.go()\\nlog()":            "untranslated:3",
	} {
		t.Run(text, func(t *testing.T) { convert(t, uml(text)).WantFindings(want) })
	}
	convert(t, uml("A -> B : pay {rate: 5, after = 3, probability: 1}")).WantFindings()
}

func TestGeneralisation(t *testing.T) {
	c := convert(t, uml("class A {", "- lambda : double = 5 FIT", "top = 0", "}", "class B extends A implements I",
		"C --|> A", "C ..|> I", "M *-- P", "M <|-- D", "A <|-- D"))
	c.WantAt("{A: {rate: 5 FIT}, B: {like: A}, C: {like: A}, I: {}, P: {}, M: {parts: {P: {type: P}}}, D: {like: A, parts: {P: {type: P}}}}", "components")
	c.WantFindings("drawing-assumption:11")
}

func TestUseCases(t *testing.T) {
	c := convert(t, uml(`usecase "Log in" as UC1`, "Guest --> UC1", "(pay) <-- User : {probability = 1}", "Admin --|> Guest", "(pay) .> UC1 : <<include>>")+
		"@startuml log in\n:a;\n@enduml")
	c.WantAt("{Guest: {uses: {UC1: }}, Admin: {uses: {UC1: }}, User: {uses: {pay: 1}}}", "actors")
	c.WantAt("{UC1: {label: Log in, activity: log in}, pay: {}}", "use_cases")
	c.WantFindings("drawing-assumption:6")
}

var choices = uml(
	"state c <<choice>>", "state p <<choice>>", "[*] --> Up",
	"state Up {", "[*] --> Idle", "Idle --> [*] : after(2 s) / n++, Other.go()", "}",
	"Up --> c", "c --> Up : [n < 3]", "c --> Worn : [else]",
	"Worn --> p : fail {rate = 1e-3 /h}", "p --> Safe : {probability = 0.9}", "p --> Unsafe : missed",
	"Safe --> Up : reset, restart() [Other.failed]",
)

func TestStateDiagrams(t *testing.T) {
	c := convert(t, choices)
	c.WantAt(`{initial: Up, states: {Up: {initial: Idle, states: {Idle: {}, final: {}}}, Worn: {}, Safe: {}, Unsafe: {}}, transitions: [
	  {from: Idle, to: final, after: 2 s, set: {n: n + 1}, call: Other.go},
	  {from: final, to: Up, guard: n < 3}, {from: final, to: Worn, guard: not (n < 3)},
	  {from: Worn, to: Safe, name: fail, rate: 0.0009 /h}, {from: Worn, to: Unsafe, name: missed, rate: 0.0001 /h},
	  {from: Safe, to: Up, name: reset, trigger: reset, guard: Other.failed},
	  {from: Safe, to: Up, name: restart, trigger: restart, guard: Other.failed}]}`, "components", "d", "behavior")
	c.WantFindings()
}

func TestWhatTheModelCannotHoldIsUntranslated(t *testing.T) {
	for text, want := range map[string]string{
		"[*] --> A\nA --> B : go [the door is shut]":               "untranslated:3",
		"[*] --> A\nA --> B : 1e-4 /h":                             "untranslated:3",
		"[*] --> A\nA --> B : {probability = 0.5}":                 "unknown-key:3",
		"[*] --> A\n[*] --> B":                                     "untranslated:3",
		"[*] --> A\nA --> A[H]":                                    "untranslated:3",
		"[*] --> A\nA : entry / n = 0":                             "untranslated:3",
		"state A {\nB --> C\n--\nD --> E\n}":                       "untranslated:5",
		"state c <<choice>>\nA --> c\nc --> A : yes\nc --> B : no": "untranslated:2",
		"loop\nA -> B\nbreak\nB -> A\nend\nend":                    "untranslated:4",
		"A -> B\nref over A : elsewhere":                           "untranslated:3",
		"class A {\nMTBF = 5 fortnights\n}":                        "untranslated:3",
		"class A {\nfailureRatePerHour = 1e-6\n}":                  "unread-number:3",
	} {
		convert(t, uml(text)).WantFindings(want)
	}
}
