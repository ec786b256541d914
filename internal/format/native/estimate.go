package native

// largeFile is the size from which a file could pass the limit on values.
const largeFile = 256 << 10

// estimateValues counts the signs that begin a value in YAML. The library builds its whole tree
// before any of it can be counted, so this tells beforehand what that would cost. Signs in texts and
// comments count too.
func estimateValues(text []byte) (count int) {
	inItem := false // of a list or a map in brackets, and with no colon so far
	for i, c := range text {
		switch c {
		case ':':
			count, inItem = count+1, false
		case ',', '[', '{', ']', '}':
			if inItem {
				count++
			}
			inItem = c != ']' && c != '}'
		case '-', '?', '#':
			if i+1 == len(text) || text[i+1] <= ' ' || text[i+1] >= 0x80 || c == '#' && (i == 0 || text[i-1] <= ' ') {
				count++
			}
		}
	}
	return count
}
