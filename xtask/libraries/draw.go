// Writes the normals of math/rand as raw doubles, without end.
package main

import (
	"encoding/binary"
	"math/rand"
	"os"
)

func main() {
	rng := rand.New(rand.NewSource(2024))
	block := make([]float64, 1<<14)
	for {
		for i := range block {
			block[i] = rng.NormFloat64()
		}
		if binary.Write(os.Stdout, binary.LittleEndian, block) != nil {
			return
		}
	}
}
