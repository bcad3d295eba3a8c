package kernel

import (
	"math/rand/v2"
	"os"
	"syscall"
	"testing"
	"unsafe"
)

// Input is put at each end of a page between two unreadable ones, so a read
// outside it faults.
func TestReadsStayInBounds(t *testing.T) {
	size := os.Getpagesize()
	memory, err := syscall.Mmap(-1, 0, 3*size, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := syscall.Munmap(memory); err != nil {
			t.Error(err)
		}
	})
	page := memory[size : 2*size]
	if err := syscall.Mprotect(page, syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	r := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		text := randomText(r, 1+r.IntN(3*Block))
		for _, b := range [][]byte{page[:len(text)], page[size-len(text):]} {
			copy(b, text)
			// The page does not change while the string is in use.
			checkEscape(t, unsafe.String(&b[0], len(b)), 2048)
			if got, want := CountChars(b), countCharsGo(text); got != want {
				t.Fatalf("%q has %d characters, not %d", text, want, got)
			}
		}
		checkClassify(t, page[size-2*Block:], Block, 2*Block)
	}
}
