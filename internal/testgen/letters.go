package testgen

// Letters returns every string of at most so many of the letters from 0 to n-1, shortest first.
func Letters(n, longest int) [][]int {
	words := [][]int{nil}
	for i := 0; i < len(words) && len(words[i]) < longest; i++ {
		for letter := range n {
			words = append(words, append(words[i][:len(words[i]):len(words[i])], letter))
		}
	}
	return words
}
