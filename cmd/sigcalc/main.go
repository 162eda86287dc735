package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/eval"
	"github.com/sigcalc/sigcalc/repl"
	"github.com/sigcalc/sigcalc/stdlib"
	"github.com/sigcalc/sigcalc/stdlib/plot"
)

const (
	statusScriptError = 1
	statusUsage       = 2
)

const (
	// timeoutGrace is how long a script may take to notice its timeout before the process ends.
	timeoutGrace = 80 * time.Millisecond
	// signalDelay is how long a script runs before Ctrl-C gets a handler.
	signalDelay = 30 * time.Millisecond
)

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	console := repl.NewConsole(os.Stdout, os.Stderr)
	s, err := parseArgs(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
		return 0
	case err != nil:
		console.Report(fmt.Errorf("%w\nsigcalc --help lists the flags", err))
		return statusUsage
	case s.version:
		fmt.Println(version())
		return 0
	}
	tuneCollector(cmp.Or(s.limits.Memory, budget.DefaultMemory))

	in := eval.New(stdlib.Math(), s.fileAccess(), eval.WithLimits(s.limits), console.Option())
	if s.kernel.isWanted() {
		return s.runKernel(in, console)
	}
	if s.serve {
		return s.runServer(in, console)
	}
	display := func(ctx context.Context, v eval.Value) error {
		if s.format == stdlib.Text {
			return console.Show(ctx, in, v)
		}
		return s.format.Write(ctx, console.Stdout(), v)
	}
	if s.file == "" && s.code == nil && repl.IsTerminal(os.Stdin) {
		return s.interact(repl.Prompt{Interpreter: in, Console: console, Display: display, HistoryFile: historyFile(), Timeout: s.timeout})
	}
	name, text, err := s.script()
	if err != nil {
		console.Report(err)
		return statusUsage
	}
	in.Apply(eval.Display(display))
	if s.timeout > 0 {
		// The allocation of a very large block cannot be interrupted, but a process can end.
		defer time.AfterFunc(s.timeout+timeoutGrace, func() {
			os.Exit(status(console, errors.New("timeout: the time limit has passed")))
		}).Stop()
	}
	return status(console, console.Watch(interruptible(), s.timeout, func(ctx context.Context) error {
		return in.Run(ctx, name, text, s.overrides...)
	}))
}

// interruptible returns a context that Ctrl-C ends; a second Ctrl-C ends the program.
// The handler takes threads of its own, so a script that is over at once goes without.
func interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	time.AfterFunc(signalDelay, func() {
		defer cancel()
		interrupted, stop := signal.NotifyContext(ctx, os.Interrupt)
		defer stop()
		<-interrupted.Done()
	})
	return ctx
}

func status(console *repl.Console, err error) int {
	if err == nil {
		return 0
	}
	console.Report(err)
	if errors.Is(err, eval.ErrOverride) {
		return statusUsage
	}
	return statusScriptError
}

func (s settings) interact(prompt repl.Prompt) int {
	if err := s.assignOverrides(prompt.Interpreter); err != nil {
		prompt.Console.Report(err)
		return statusUsage
	}
	return status(prompt.Console, prompt.Run(context.Background()))
}

// assignOverrides gives --set its meaning where there is no script.
func (s settings) assignOverrides(in *eval.Interpreter) error {
	for _, o := range s.overrides {
		if err := in.Run(context.Background(), "<set>", o.Name+" = 0", o); err != nil {
			return err
		}
	}
	return nil
}

func (s settings) fileAccess() eval.Option {
	switch {
	case s.noFiles:
		return plot.Pictures()
	case s.folder != "":
		return eval.Options(stdlib.Files(s.folder), plot.Files(s.folder))
	}
	return eval.Options(stdlib.AllFiles(), plot.AllFiles())
}

// script reads no more than it takes to pass the limit, which the interpreter then reports.
func (s settings) script() (name, text string, err error) {
	if s.code != nil {
		return "<code>", strings.Join(s.code, "\n"), nil
	}
	name, source := "<stdin>", os.Stdin
	if s.file != "" && s.file != "-" {
		source, err = os.Open(s.file)
		if err != nil {
			return "", "", err
		}
		defer source.Close()
		name = filepath.Clean(s.file)
		if s.folder != "" { // imports are relative to this name, and that to the folder
			name, err = filepath.Abs(name)
		}
	}
	content, readErr := io.ReadAll(io.LimitReader(source, int64(cmp.Or(s.limits.SourceBytes, eval.DefaultSourceBytes))+1))
	return name, string(content), cmp.Or(err, readErr)
}

// tuneCollector makes the garbage collector keep the process near the memory
// limit. It also puts off the first collection until the heap has 32 MiB, which spares small jobs any.
func tuneCollector(limit int64) {
	const (
		minHeadroom    = 256 << 20
		firstGCPercent = 800 // of the 4 MiB at which the runtime would first collect
	)
	debug.SetMemoryLimit(limit + max(limit/8, minHeadroom))
	usual := debug.SetGCPercent(firstGCPercent)
	// The first collection finds this garbage, and so restores the usual pace.
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}

func historyFile() string {
	if file, ok := os.LookupEnv("SIGCALC_HISTORY"); ok {
		return file
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".sigcalc_history")
}

func version() string {
	text := "sigcalc"
	if info, ok := debug.ReadBuildInfo(); ok {
		text += " " + info.Main.Version
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" || setting.Key == "vcs.time" {
				text += " " + setting.Value
			}
		}
	}
	return fmt.Sprintf("%s %s %s/%s", text, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
