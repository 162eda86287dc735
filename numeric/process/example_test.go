package process_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sigcalc/sigcalc/algebra"
	"github.com/sigcalc/sigcalc/numeric/process"
)

func ExampleBridge() {
	x, err := process.Bridge(context.Background(), algebra.Int(1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(x.Moment(0, []float64{0.25, 0.5}, [][]int{{1}, {1}})) // E X(1/4) X(1/2)
	// Output: 0.125 <nil>
}

func ExampleSample() {
	ctx := context.Background()
	x, err := process.FBM(ctx, algebra.Frac(1, 10), 2)
	if err != nil {
		log.Fatal(err)
	}
	paths, err := process.Sample(ctx, x, 1, 100, 3, 42)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(paths), "paths of", paths[0].Len(), "points in", paths[0].Dim(), "dimensions")
	// Output: 3 paths of 101 points in 2 dimensions
}
