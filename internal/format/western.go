package format

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Nothing marks a file as Windows-1252, and any bytes can be read as that. So such a reading is
// accepted only if it gives what Western languages look like: accents among plain letters.

const (
	opening = "«‹“„‘‚¿¡"
	closing = "»›”“’‘…®™©²³°\u00a0–—"
	between = "\u00a0\u00ad–—’´·×÷"

	mostWordsJudged = 100_000
	longestWord     = 200
)

// checkWestern returns an error for text that is not UTF-8 and does not seem to be Windows-1252 either.
func checkWestern(saved []byte) error {
	if stray, mixed := strayByte(saved); mixed {
		return undecodable(saved[:stray], "is UTF-8 but for the byte 0x%[2]X on line %[1]d, as when text is pasted from another encoding; "+
			"type that character again, and save the file as UTF-8", saved[stray])
	}
	balance, first := 0, -1 // of the characters past ASCII: those in Western words, less the others
	for start, words := 0, 0; start < len(saved) && words < mostWordsJudged; start++ {
		end, accents := wordEnd(saved, start)
		if accents > 0 {
			words++
			if isWestern(string(fromCodePage(saved[start:end], charmap.Windows1252))) {
				balance += accents
			} else {
				balance -= accents
				if first < 0 {
					first = start
				}
			}
		}
		start = end
	}
	if balance < 0 {
		return undecodable(saved[:first], "is not UTF-8, and line %d makes no sense as Windows-1252, so it is in some other code page, "+
			`such as Windows-1251, Shift-JIS or GBK; save it as UTF-8 (in Excel, as "CSV UTF-8")`)
	}
	return nil
}

// strayByte finds the first byte that is not UTF-8, and reports whether the rest of the text is that.
func strayByte(saved []byte) (at int, mixed bool) {
	at = -1
	whole, stray := 0, 0
	for i := 0; i < len(saved); i++ {
		if saved[i] < utf8.RuneSelf {
			continue
		}
		if _, size := utf8.DecodeRune(saved[i:]); size > 1 {
			if whole < mostWordsJudged && !endsWesternWord(saved[i:i+size]) {
				whole++
			}
			i += size - 1
		} else {
			stray++
			if at < 0 {
				at = i
			}
		}
		if stray == mostWordsJudged {
			break
		}
	}
	// In a double-byte code page, up to a third of the characters are valid UTF-8 by chance.
	return at, bytes.HasPrefix(saved, []byte(byteOrderMark)) || whole > 0 && (stray <= 2*whole || hasAccentsOfUTF8(saved))
}

// endsWesternWord knows the valid UTF-8 that Windows-1252 gives by chance, as in „Fuß“.
func endsWesternWord(sequence []byte) bool {
	text := []rune(string(fromCodePage(sequence, charmap.Windows1252)))
	return !strings.ContainsRune("ÂÃâ", text[0]) && strings.Trim(string(text[1:]), closing) == ""
}

// hasAccentsOfUTF8 finds a lower-case Western letter in UTF-8 between two plain ones.
func hasAccentsOfUTF8(saved []byte) bool {
	for i := 1; i+2 < len(saved); i++ {
		if saved[i] == 0xc3 && saved[i+1] >= 0x9f && saved[i+1] <= 0xbf && isPlainLetter(rune(saved[i-1])) && isPlainLetter(rune(saved[i+2])) {
			return true
		}
	}
	return false
}

// wordEnd passes plain letters and bytes past ASCII, and counts the latter.
func wordEnd(saved []byte, start int) (end, accents int) {
	for end = start; end < len(saved) && end-start < longestWord; end++ {
		if saved[end] >= utf8.RuneSelf {
			accents++
		} else if !isPlainLetter(rune(saved[end])) {
			break
		}
	}
	return end, accents
}

func isPlainLetter(r rune) bool { return 'a' <= r|0x20 && r|0x20 <= 'z' }

func isWestern(word string) bool {
	for piece := range strings.FieldsFuncSeq(word, func(r rune) bool { return strings.ContainsRune(between, r) }) {
		if !isWesternPiece(strings.TrimRight(strings.TrimLeft(piece, opening), closing)) {
			return false
		}
	}
	return true
}

// isWesternPiece accepts a word with accents, a sign as in °C, and a rule of one repeated sign.
func isWesternPiece(piece string) bool {
	plain, accented, signs := 0, 0, map[rune]bool{}
	for _, r := range piece {
		switch {
		case r == 'ƒ' || unicode.IsControl(r): // the first bytes of Japanese kana, and what the page leaves undefined
			return false
		case r < utf8.RuneSelf:
			plain++
		case unicode.Is(unicode.Latin, r) && r >= 'À':
			accented++
		default:
			signs[r] = true
		}
	}
	if len(signs) > 0 {
		return len(signs) == 1 && (accented == 0 || plain > accented)
	}
	// No word is all accents, but a list of one language's own letters is.
	return accented <= 2*plain+1 || strings.Trim(strings.ToLower(piece), "äöüß") == "" || strings.Trim(strings.ToLower(piece), "æøåäö") == "" ||
		strings.Trim(strings.ToLower(piece), "àçèéêù") == ""
}
