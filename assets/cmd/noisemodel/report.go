package main

import (
	"context"
	"fmt"
	"io"

	"catchword/engine/noise"
)

func report(ctx context.Context, w io.Writer, _ string, pages []labelled) error {
	r, err := noise.CrossValidate(ctx, noise.Full, examples(pages), nil)
	fmt.Fprintf(w, "noise F1 %.3f\n", r.Model.F1())
	return err
}
