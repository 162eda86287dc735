package jupyter

import (
	"context"

	"github.com/go-zeromq/zmq4"
)

// sockets are the five channels of a kernel. Scripts ask for no input, so stdin stays silent.
type sockets struct {
	shell, control, iopub, stdin, heartbeat zmq4.Socket
}

// listen opens all channels or none. They live until they are closed.
func listen(c connection) (sockets, error) {
	life := context.Background()
	s := sockets{
		shell:     zmq4.NewRouter(life),
		control:   zmq4.NewRouter(life),
		iopub:     zmq4.NewPub(life),
		stdin:     zmq4.NewRouter(life),
		heartbeat: zmq4.NewRep(life),
	}
	ports := []int{c.ShellPort, c.ControlPort, c.IOPubPort, c.StdinPort, c.HeartbeatPort}
	for i, socket := range s.all() {
		if err := socket.Listen(c.endpoint(ports[i])); err != nil {
			s.close()
			return sockets{}, err
		}
	}
	return s, nil
}

func (s sockets) all() []zmq4.Socket {
	return []zmq4.Socket{s.shell, s.control, s.iopub, s.stdin, s.heartbeat}
}

func (s sockets) close() {
	for _, socket := range s.all() {
		_ = socket.Close() // it fails only for peers that have left
	}
}

// echoHeartbeats shows Jupyter that the kernel lives, also while it computes.
func (s sockets) echoHeartbeats(ctx context.Context) {
	for ctx.Err() == nil {
		beat, err := s.heartbeat.Recv()
		if err == nil {
			_ = s.heartbeat.Send(beat) // the peer may have left
		}
	}
}
