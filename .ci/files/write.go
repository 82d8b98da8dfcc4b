package main

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
)

func must(err error) {
	if err != nil {
		panic(err)
	}
}

func main() {
	x := make([]float64, 6000)
	raw, err := os.Open("exact/raw.f64")
	must(err)
	must(binary.Read(raw, binary.LittleEndian, x))
	encoded, err := json.Marshal(x)
	must(err)
	for name, text := range map[string]string{
		"println": fmt.Sprintln(x),
		"nested":  fmt.Sprintln([][]float64{x[:3000], x[3000:]}),
		"syntax":  fmt.Sprintf("%#v", x),
		"hex":     fmt.Sprintf("%x", x),
		"json":    string(encoded),
	} {
		must(os.WriteFile("exact/go-"+name+".txt", []byte(text), 0o644))
	}
}
