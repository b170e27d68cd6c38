package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"catchword/assets/corpus"
)

func TestShardsMergeToASingleRun(t *testing.T) {
	besideBook(t)
	rapid.Check(t, func(t *rapid.T) {
		ok(0, os.RemoveAll("job"))
		status := 0
		names := rapid.SliceOfNDistinct(rapid.StringMatching(`([ab]/)?[1-9][0-9]?`), 1, 7, rapid.ID).Draw(t, "pages")
		for _, name := range names {
			text := onePage(rapid.SliceOfN(rapid.SampledFrom([]string{"und", `"a,b"`, "=1", "ſo"}), 1, 3).Draw(t, "words")...)
			if rapid.IntRange(0, 9).Draw(t, "fate") == 5 {
				text, status = "", 1
			}
			write("job/book/"+name+".hocr", text)
		}
		call := fmt.Sprintf("assess job/book --format %s --level %s",
			rapid.SampledFrom([]string{"table", "csv", "json"}).Draw(t, "format"), rapid.SampledFrom([]string{"page", "word"}).Draw(t, "level"))
		want := run(t, status, call).out
		if rapid.Bool().Draw(t, "listed") {
			run(t, 0, "files job/book -o job/list")
			call += " --files job/list"
		}
		var parts []string
		for i, n := 0, rapid.IntRange(1, 4).Draw(t, "shards"); i < n; i++ {
			parts = append(parts, fmt.Sprintf("job/part-%d", i))
			// A shard without a failed page of its own ends with 0.
			Program{Stdout: new(strings.Builder), Stderr: new(strings.Builder)}.Run(t.Context(),
				strings.Fields(fmt.Sprintf("%s --shard %d/%d -o %s", call, i, n, parts[i])))
		}
		if got := run(t, 0, "merge "+strings.Join(rapid.Permutation(parts).Draw(t, "order"), " ")).out; got != want {
			t.Fatalf("merged\n%s\nwant\n%s", got, want)
		}
	})
}

func shardedBook(t *testing.T) {
	besideBook(t, "000[1-3].hocr")
	for i := range 3 {
		run(t, 0, fmt.Sprintf("assess book --format csv --shard %d/3 -o part-%d", i, i))
	}
}

func TestMergeNamesWhatIsWrongAndWritesNothing(t *testing.T) {
	for want, spoil := range map[string]func(){
		"part-1 is unfinished":  func() { ok(0, os.Remove("part-1.done")) },
		"not the":               func() { write("part-1", content("part-1")[:200]) },
		"shard 1/3 is missing":  func() { ok(0, os.Remove("part-1")) },
		"part-1: it has change": func() { write("part-1", strings.Replace(content("part-1"), "0002", "0009", 1)) },
		"another job":           func() { run(t, 0, "assess book --format csv --evidence text --shard 1/3 -o part-1") },
		"both shard 0/3":        func() { run(t, 0, "assess book --format csv --shard 0/3 -o part-1") },
	} {
		shardedBook(t)
		spoil()
		wantIn(t, run(t, 1, "merge part-0 part-1 part-2 -o all").messages, want)
		if _, err := os.Stat("all"); err == nil {
			t.Errorf("%s: a file was written", want)
		}
	}
}

func TestResumeRedoesOnlyUnfinishedShards(t *testing.T) {
	shardedBook(t)
	ok(0, os.Remove("part-1.done"))
	long := time.Now().Add(-time.Hour)
	for i, wantRedone := range []bool{false, true, false} {
		part := fmt.Sprint("part-", i)
		ok(0, os.Chtimes(part, long, long))
		run(t, 0, fmt.Sprintf("assess book --format csv --shard %d/3 --resume -o %s", i, part))
		if redone := ok(os.Stat(part)).ModTime().After(long.Add(time.Minute)); redone != wantRedone {
			t.Errorf("%s was redone: %v", part, redone)
		}
	}
}

func TestAShardThatCannotSeeItsFolderDoesNotFinish(t *testing.T) {
	besideBook(t)
	wantIn(t, run(t, 1, "assess unmounted --shard 0/2 -o part-0").messages, "unmounted")
	if left := ok(os.ReadDir(".")); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}

// slurmJob submits the shipped script for each of its commands. Task 1 of
// assess is killed as soon as it has begun its file, seconds before it would end.
const slurmJob = `
script=$1
submit() { sbatch --parsable --output=log-%A-%a "$@"; }
settle() { while [[ -n $(squeue -h) ]]; do sleep 0.3; done; }
assess=("$script" assess long rows --files long.list --model book.model)

job=$(SHARDS=3 submit --array=1 "${assess[@]}")
until [[ -n $(ls -A rows 2>/dev/null) ]]; do sleep 0.02; done
scancel --signal=KILL --batch "$job"
SHARDS=3 submit --array=0,2 "${assess[@]}"
settle
if "$CATCHWORD" merge rows/*.csv -o all.csv; then exit 1; fi
stat -c %y rows/shard-[02].csv >before

submit --array=0-2 "${assess[@]}"
submit --array=0-1 "$script" clean book cleaned --files book.list --model book.model
submit --array=0-1 "$script" ocr book reread --files book.list --lang eng
settle
stat -c %y rows/shard-[02].csv | cmp - before
"$CATCHWORD" merge rows/*.csv -o all.csv
`

func TestTheBatchScriptOnRealSlurm(t *testing.T) {
	slow(t, "sbatch", "slurmctld", "slurmd", "munged", "tesseract")
	if os.Geteuid() != 0 {
		t.Skip("Slurm's daemons need root")
	}
	withSlurm := filepath.Join(corpus.Shared(t), "tools", "with-slurm")
	besideBook(t, "000[129].*")
	static := ok(filepath.Abs("static"))
	shell(t, `cd "$1"; CGO_ENABLED=0 go build -tags headless -o "$2" .`, source, static)
	t.Setenv("CATCHWORD", static)
	linkPages("long", 3000)
	shell(t, `catchword boxes book --format csv -o l.csv; catchword labels import book l.csv; catchword train book -o book.model
		catchword files book -o book.list; catchword files long -o long.list`)

	out, err := exec.Command("timeout", "300", "bash", withSlurm, "bash", "-euc", slurmJob, "job",
		filepath.Join(source, "docs", "catchword.sbatch")).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, out, shell(t, "tail -n 20 log-* || true"))
	}
	wantIn(t, string(out), "shard 1/3 is missing")
	if got, want := content("all.csv"), shell(t, `"$CATCHWORD" assess long --model book.model --format csv`); got != want {
		t.Errorf("merged\n%.900s\nwant\n%.900s", got, want)
	}
	for _, dir := range []string{"cleaned", "reread"} {
		if written := ok(filepath.Glob(dir + "/*.hocr")); len(written) != 3 {
			t.Errorf("%s has %v, want three pages", dir, written)
		}
	}
}
