package app

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

// A killedWork is one kind of step, which a worker repeats until it is killed.
// done tells from the collection alone how many steps have been stored.
type killedWork struct {
	step func(t *testing.T, c *Collection, n int)
	done func(t *testing.T, c *Collection) int
}

const (
	killedLines  = 16
	importedRows = 6 // the first words of one line
)

// Steps go round the boxes or lines of a page, and each round turns the labels
// of the last one over. So the page shows how far they have come.
func labelOfStep(n, round int) page.Label { return []page.Label{page.Noise, page.Text}[n/round%2] }

var killedWorks = map[string]killedWork{
	"labelling": {
		step: func(t *testing.T, c *Collection, n int) {
			testkit.Must(c.Label(pageOf(t, c, "1"), []int{n % killedLines}, labelOfStep(n, killedLines)))
		},
		done: func(t *testing.T, c *Collection) int {
			n := testkit.Must(c.Counts()).Edits
			for step := max(n-killedLines, 0); step < n; step++ {
				wantLabel(t, c, step%killedLines, labelOfStep(step, killedLines))
			}
			return n
		},
	},
	"importing": {
		step: func(t *testing.T, c *Collection, n int) {
			csv := "page,x0,y0,x1,y1,label\n"
			for k := range importedRows {
				r := wordAt(n%killedLines, k)
				csv += fmt.Sprintf("1,%d,%d,%d,%d,%v\n", r.Min.X, r.Min.Y, r.Max.X, r.Max.Y, labelOfStep(n, killedLines))
			}
			testkit.Must(c.ImportLabels(t.Context(), put(t, filepath.Join(c.Root(), "labels.csv"), csv), nil))
		},
		done: func(t *testing.T, c *Collection) int {
			rows := testkit.Must(c.Counts()).Edits
			if rows%importedRows != 0 {
				t.Fatalf("%d rows are stored, which is part of an import", rows)
			}
			for row := max(rows-killedLines*importedRows, 0); row < rows; row++ {
				wantLabel(t, c, row%(killedLines*importedRows), labelOfStep(row/importedRows, killedLines))
			}
			return rows / importedRows
		},
	},
	"retraining": {
		step: func(t *testing.T, c *Collection, n int) {
			testkit.Must(c.Label(pageOf(t, c, "1"), []int{n % killedLines}, page.Noise))
			testkit.Must(c.Train(t.Context(), "", nil))
		},
		done: func(t *testing.T, c *Collection) int {
			trainings := testkit.Must(c.Trainings())
			if n := len(trainings); n > 0 {
				wantLabel(t, c, (n-1)%killedLines, page.Noise)
				if !slices.ContainsFunc(trainings, func(m Training) bool { return m.Current && m.ID == n }) {
					t.Fatalf("the last of %d models is not the current one", n)
				}
			}
			return len(trainings)
		},
	},
}

func wantLabel(t *testing.T, c *Collection, box int, want page.Label) {
	t.Helper()
	if v := pageOf(t, c, "1").Verdicts[box]; v.Source != page.Curator || v.Label != want {
		t.Fatalf("box %d has %+v, want the label %v", box, v, want)
	}
}

// The test runs itself as the worker, which prints the number of steps done at
// its start and after each step. Each kill comes at a random moment of a step,
// to judge by how long the last one took.
func TestKillsLoseNothingAcknowledged(t *testing.T) {
	if dir := os.Getenv("CATCHWORD_KILLED"); dir != "" {
		c, work := editing(t, dir), killedWorks[filepath.Base(dir)]
		pageOf(t, c, "1") // loads the models, which is no part of a step
		for n := work.done(t, c); ; n++ {
			fmt.Println(n)
			work.step(t, c, n)
		}
	}
	if testing.Short() {
		t.Skip("starts 200 processes; package labels has a short test of kills")
	}
	random := rand.New(rand.NewPCG(1, 2))
	parent := t.TempDir()
	t.Setenv("TESSDATA_PREFIX", parent) // it has no models, so that no worker builds lexicons
	for kind, kills := range map[string]int{"labelling": 80, "importing": 80, "retraining": 40} {
		dir := filepath.Join(parent, kind)
		put(t, filepath.Join(dir, "1.hocr"), hocr(1, slices.Repeat([]string{strings.Repeat("word ", importedRows)}, killedLines)...))
		for kill := range kills {
			acknowledged := killWorker(t, dir, random.Float64())
			c := opened(t, dir, Options{})
			if done := killedWorks[kind].done(t, c); done != acknowledged && done != acknowledged+1 || done <= kill {
				t.Fatalf("%s: after kill %d the store has %d steps, and %d were acknowledged", kind, kill, done, acknowledged)
			}
			check(t, c.Close())
		}
	}
}

// killWorker lets a worker finish one step, and kills it a share of that step's
// time later.
func killWorker(t *testing.T, dir string, share float64) (acknowledged int) {
	cmd := exec.Command(testkit.Must(os.Executable()), "-test.run=^"+t.Name()+"$")
	// A killed worker cannot clear up its scratch files.
	cmd.Env, cmd.Stderr = append(os.Environ(), "CATCHWORD_KILLED="+dir, "TMPDIR="+filepath.Dir(dir)), os.Stderr
	lines := bufio.NewScanner(testkit.Must(cmd.StdoutPipe()))
	check(t, cmd.Start())
	var began time.Time
	for n := 0; lines.Scan(); n++ {
		var err error
		acknowledged, err = strconv.Atoi(lines.Text())
		if err != nil {
			t.Errorf("the worker says: %s", lines.Text())
		} else if n == 0 {
			began = time.Now()
		} else if n == 1 {
			time.Sleep(time.Duration(share * float64(time.Since(began))))
			check(t, cmd.Process.Kill())
		}
	}
	if err := cmd.Wait(); t.Failed() || began.IsZero() {
		t.Fatalf("the worker ended by itself: %v", err)
	}
	return acknowledged
}
