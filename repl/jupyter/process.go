package jupyter

import (
	"context"
	"os"
	"os/signal"
	"time"
)

// watchProcess makes Ctrl-C stop the running cell and not the kernel. If Jupyter started the
// process and dies without a word, it shuts the kernel down. It returns the function that ends the watch.
func (s *server) watchProcess(ctx context.Context) (stop func()) {
	const parentCheck = time.Second
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	parent := os.Getppid()
	ticker := time.NewTicker(parentCheck)
	if os.Getenv("JPY_PARENT_PID") == "" { // Jupyter sets it unless the kernel is meant to outlive it
		ticker.Stop()
	}
	go func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-interrupts:
				s.interrupt()
			case <-ticker.C:
				if os.Getppid() != parent {
					s.shutDown()
				}
			}
		}
	}()
	return func() {
		signal.Stop(interrupts)
		ticker.Stop()
	}
}
