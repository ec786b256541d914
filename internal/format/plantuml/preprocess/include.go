package preprocess

import (
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
)

func (p *processor) include(directive, target string, line Line) {
	target = strings.Trim(target, `" `)
	switch {
	case strings.HasPrefix(target, "<"):
		// The standard library defines macros and sprites, and draws nothing of itself.
		p.Library = target
		p.Findings.Add(rule.UnfetchedLibrary, line.Pos, "%s is not fetched; any macro of it that is used gets a finding of its own", target)
	case strings.Contains(target, "://"):
		p.Library = target
		p.gap(line, "%s is not fetched, so whatever it draws is missing; keep a copy in the repository and include that", target)
		p.Gaps[len(p.Gaps)-1].Remote = true
	case directive == "import" || directive == "includedef" || strings.Contains(target, "%"):
		p.Library = target
		p.gap(line, "!%s %s is not followed; include a file by its relative path", directive, target)
	default:
		p.includeFile(directive, target, line)
	}
}

func (p *processor) includeFile(directive, target string, line Line) {
	name, selector, _ := strings.Cut(target, "!")
	path, found := p.open(name, line)
	if found == nil {
		p.LacksFile = true
		return
	}
	key := strings.TrimSuffix(path+"!"+selector, "!")
	if slices.Contains(p.including, key) {
		p.Findings.Add(rule.IncludeCycle, line.Pos, "%q includes itself: %s", name, strings.Join(append(slices.Clone(p.including), key), " -> "))
		return
	}
	if p.included[key] && directive != "include_many" && directive != "includesub" {
		return
	}
	p.included[key] = true
	lines, ok := selectBlock(found, selector)
	if directive == "includesub" {
		lines, ok = p.selectSub(found, selector)
	}
	if !ok {
		p.Findings.Add(rule.UnknownName, line.Pos, "%q has no diagram or sub-part %q", name, selector)
		return
	}
	p.including = append(p.including, key)
	p.run(lines)
	p.including = p.including[:len(p.including)-1]
}

// open returns the path and the blocks of a file, or no blocks after a finding.
func (p *processor) open(name string, line Line) (string, []block) {
	file, err := p.Open(line.Pos, strings.ReplaceAll(name, `\`, "/"))
	switch {
	case err != nil:
		p.Findings.Add(rule.UnreadableFile, line.Pos, "the included file %q %v", name, err)
		return "", nil
	case file.Binary:
		p.Findings.Add(rule.UnreadableFile, line.Pos, "the included file %q is not text", name)
		return "", nil
	case !p.spend(len(file.Data) / 64): // opening it again and again must come to an end too
		return "", nil
	case p.files[file.Path] == nil:
		p.files[file.Path] = p.blocks(file)
	}
	return file.Path, p.files[file.Path]
}

// selectBlock finds a diagram by its number from 0 or by its id. The default is the first.
func selectBlock(found []block, selector string) ([]Line, bool) {
	for i, b := range found {
		if selector == "" || selector == strconv.Itoa(i) || strings.Contains(b.heading, "(id="+selector+")") {
			return b.lines, true
		}
	}
	return nil, false
}

// selectSub gathers what stands between each !startsub of that name and its !endsub.
func (p *processor) selectSub(found []block, name string) (lines []Line, ok bool) {
	for _, b := range found {
		inside := false
		p.spend(len(b.lines))
		for _, line := range b.lines {
			switch word, rest, _ := directiveOf(line); {
			case word == "startsub" && rest == name:
				inside, ok = true, true
			case word == "endsub":
				inside = false
			case inside:
				lines = append(lines, line)
			}
		}
	}
	return lines, ok
}
