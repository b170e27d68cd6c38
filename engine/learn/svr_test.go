package learn

import (
	"context"
	"errors"
	"math"
	"testing"
)

const svrSamples = 40

// cubicProblem gives the kernel (1 + u.v)^3 between svrSamples samples to fit
// and four more to predict, and the targets of the first.
func cubicProblem() (gram [][]float64, y []float64) {
	var x [svrSamples + 4][3]float64
	for i := range x {
		t := float64(i)
		x[i] = [3]float64{math.Sin(1.7 * t), math.Cos(0.9*t + 1), float64(i%7) / 7}
		y = append(y, 3*cube(x[i][0])-2*x[i][0]*x[i][1]+x[i][2]+0.5*math.Sin(12.3*t))
	}
	for _, u := range x {
		var row []float64
		for _, v := range x {
			row = append(row, cube(1+u[0]*v[0]+u[1]*v[1]+u[2]*v[2]))
		}
		gram = append(gram, row)
	}
	return gram, y[:svrSamples]
}

// The values are LIBSVM's, through scikit-learn 1.2.1:
// SVR(kernel="poly", degree=3, gamma=1, coef0=1, C, epsilon, tol=1e-9).
func TestSVRAgreesWithLIBSVM(t *testing.T) {
	gram, y := cubicProblem()
	folds := make([]int, len(y))
	for i := range folds {
		folds[i] = i % 5
	}
	for _, want := range []struct {
		settings    SVRSettings
		support     int
		bias        float64
		predictions [4]float64
		rmse        float64
	}{
		{SVRSettings{0.001, 0.01}, 40, 0.51048, [4]float64{0.49095, 0.65146, 0.56159, 0.44803}, 2.05554},
		{SVRSettings{0.05, 0.1}, 38, 0.14004, [4]float64{-0.13237, 0.96451, 0.70122, -1.30769}, 1.07608},
		{SVRSettings{0.5, 1}, 5, 0.21232, [4]float64{-0.61676, 0.83943, 0.87060, -1.66747}, 0.70617},
		{SVRSettings{10, 0.2}, 34, -0.17495, [4]float64{-0.70918, 0.30090, 0.55502, -1.72907}, 0.56976},
	} {
		near := func(what string, got, expected float64) {
			if !(math.Abs(got-expected) < 1e-3) {
				t.Errorf("%+v: %s is %.5f, want %.5f", want.settings, what, got, expected)
			}
		}
		s := FitSVR(gram, y, want.settings)
		if err := s.Validate(); err != nil || len(s.Support) != want.support {
			t.Errorf("%+v: %d support vectors, want %d (%v)", want.settings, len(s.Support), want.support, err)
		}
		near("the bias", s.Bias, want.bias)
		for i, p := range want.predictions {
			near("a prediction", s.Predict(func(j int) float64 { return gram[svrSamples+i][s.Support[j]] }), p)
		}
		rmse, err := SearchSVR(t.Context(), gram, y, folds, []SVRSettings{want.settings})
		if err != nil {
			t.Fatal(err)
		}
		near("the five-fold error", rmse[0], want.rmse)
	}
}

func TestSVROfDegenerateSamples(t *testing.T) {
	alike := [][]float64{{1, 1, 1}, {1, 1, 1}, {1, 1, 1}}
	for _, c := range []struct {
		y    []float64
		want float64
	}{{nil, 0}, {[]float64{4}, 4}, {[]float64{2, 2, 2}, 2}, {[]float64{1, 3, 50}, 3}} {
		s := FitSVR(alike, c.y, SVRSettings{Cost: 1})
		if got := s.Predict(func(int) float64 { return 1 }); !(math.Abs(got-c.want) < 1e-9) {
			t.Errorf("alike samples of %v predict %v, want their median", c.y, got)
		}
	}
}

func TestSVRValidateAndCancel(t *testing.T) {
	for _, s := range []SVR{{Support: []int{0}}, {Support: []int{0}, Weights: []float64{math.NaN()}}, {Bias: math.Inf(1)}} {
		if s.Validate() == nil {
			t.Errorf("%+v is valid", s)
		}
	}
	gram, y := cubicProblem()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := SearchSVR(ctx, gram, y, make([]int, len(y)), []SVRSettings{{1, 1}}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gives %v", err)
	}
}

func cube(v float64) float64 { return v * v * v }
