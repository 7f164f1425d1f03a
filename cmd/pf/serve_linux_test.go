package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

var (
	served = flag.String("pf", "pf", "the program that serves the fifty clients")
	stay   = flag.Duration("stay", 200*time.Millisecond, "how long each of the fifty clients waits, once its run has begun, before it hangs up")
)

// The bounds that docs/playground.md states.
const (
	servingBound = 1 << 30
	mostWorkers  = 4
)

// endlessJobs returns a request's body for each way to run away.
func endlessJobs() (jobs [][]byte) {
	const bounds = `{"take": 1000000, "size": 1000000, "steps": 1000000}`
	for _, j := range [][2]string{
		{"run", oneThenSpin},
		{"run", "f(n) be 1 + f(n + 1)\nf(0)"},
		{"run", "wide(n) be wide(2 * n) ∪ wide(2 * n + 1)\nwide(1)"},
		{"run", "f(n) be if n < 0 then n else f(n * n) fi\nf(3)"},
		{"run", "f(n) be if n < 0 then [] else [n | f(n * n)] fi\nf(2)"},
		{"run", "{[n..] : n ∈ {1..}}"},
		{"trace", "s be {[1..]} ∪ {[x, y] : x, y ∈ s}\ns"},
		{"trace", "f(n) be if n < 0 then n else f(n * n) fi\nf(2)"},
		{"run", "f([" + strings.Repeat("1,", 125_000) + "1]) be 1\n" + oneThenSpin + " ∪ {f}"},
		{"trace", oneThenSpin + " ∪ " + strings.Repeat("[", 9000) + strings.Repeat("1-", 115_000) + "1" + strings.Repeat("]", 9000)},
	} {
		program, _ := json.Marshal(j[1])
		jobs = append(jobs, fmt.Appendf(nil, `{"task": %q, "program": %s, "bounds": %s}`, j[0], program, bounds))
	}
	return jobs
}

func TestServeFiftyEndlessPrograms(t *testing.T) {
	server := exec.CommandContext(t.Context(), *served, "serve", "--addr", "127.0.0.1:0")
	var stderr strings.Builder
	server.Stderr = &stderr
	stdout, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	url := regexp.MustCompile(`http://\S+`).FindString(line)

	var clients sync.WaitGroup
	jobs := endlessJobs()
	endings := make([]string, 50)
	for i := range endings {
		stay := *stay
		if i < len(jobs) { // one of each kind has time to fill its memory
			stay = max(stay, 2*time.Second)
		}
		clients.Go(func() { endings[i] = submit(t, url, jobs[i%len(jobs)], stay) })
	}
	done := make(chan struct{})
	go func() { clients.Wait(); close(done) }()

	var peak usage
	var slowest time.Duration
	for running := true; running; {
		select {
		case <-done:
			running = false
		case <-time.After(5 * time.Millisecond):
		}
		peak.sample(server.Process.Pid)
		began := time.Now()
		if page, err := fetch(url); !strings.Contains(page, "PowerFuL") {
			t.Errorf("the page was not served: %v", err)
		}
		slowest = max(slowest, time.Since(began))
	}
	t.Logf("peaks in MiB: %d together, %d for the server, %d for a worker; %d workers; slowest page %v\nendings: %q",
		peak.together>>20, peak.server>>20, peak.worker>>20, peak.workers, slowest, endings)
	if worst := peak.server + mostWorkers*peak.worker; peak.worker == 0 || worst > servingBound || peak.workers > mostWorkers {
		t.Errorf("%d workers, and %d MiB if all peaked at once", peak.workers, worst>>20)
	}
	if got := submit(t, url, []byte(`{"task": "run", "program": "6 * 7"}`), patience); got != "finished" {
		t.Errorf("afterwards, a small program ended with %q", got)
	}
	server.Process.Signal(os.Interrupt)
	if server.Wait(); server.ProcessState.ExitCode() != int(exitInterrupted) || stderr.Len() > 0 {
		t.Errorf("%v\n%s", server.ProcessState, &stderr)
	}
}

func fetch(url string) (string, error) {
	response, err := (&http.Client{Timeout: patience}).Get(url)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return string(text), err
}

// submit tries until the job has its turn. It returns why that ended, or "" if it was still running.
func submit(t *testing.T, url string, job []byte, stay time.Duration) string {
	for {
		response, err := http.Post(url+"page/job", "application/json", bytes.NewReader(job))
		if err != nil {
			t.Error(err)
			return ""
		}
		if response.StatusCode == http.StatusServiceUnavailable {
			response.Body.Close()
			continue
		}
		defer response.Body.Close()
		defer time.AfterFunc(stay, func() { response.Body.Close() }).Stop()
		var event struct{ End struct{ Reason string } }
		for in := json.NewDecoder(response.Body); in.Decode(&event) == nil; {
		}
		if reason := event.End.Reason; response.StatusCode != http.StatusOK || reason == "error" || reason == "crash" {
			t.Errorf("%.80s: %s, %s", job, response.Status, reason)
		}
		return event.End.Reason
	}
}

// A usage is the most that a server and its workers have been seen to hold, in resident bytes.
type usage struct {
	together, server, worker int64
	workers                  int
}

func (u *usage) sample(pid int) {
	var children []string
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		children = append(children, strings.Fields(string(text))...)
	}
	together, most := resident(strconv.Itoa(pid))
	u.server = max(u.server, most)
	alive := 0 // one that was listed may since have made way for another
	for _, child := range children {
		if now, most := resident(child); now > 0 {
			alive, together, u.worker = alive+1, together+now, max(u.worker, most)
		}
	}
	u.together, u.workers = max(u.together, together), max(u.workers, alive)
}

// resident returns zeros for a process that has gone.
func resident(pid string) (now, most int64) {
	status, _ := os.ReadFile("/proc/" + pid + "/status")
	for line := range strings.Lines(string(status)) {
		if strings.HasPrefix(line, "Vm") {
			fmt.Sscanf(line, "VmRSS: %d", &now)
			fmt.Sscanf(line, "VmHWM: %d", &most)
		}
	}
	return now << 10, most << 10
}
