package jupyter_test

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/go-zeromq/zmq4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOnlyWellSignedMessagesCount(t *testing.T) {
	c := start(t)
	c.run("x = 0")
	increment := object{"code": "x = x + 1"}
	_, good := c.frames(key, "execute_request", increment)
	c.sendFrames(c.shell, good)
	c.next(c.replies)

	_, otherKey := c.frames("guess", "execute_request", increment)
	_, unsigned := c.frames(key, "execute_request", increment)
	unsigned[1] = nil
	_, altered := c.frames(key, "execute_request", object{"code": "x"})
	altered[5] = encode(t, increment)
	_, shutdown := c.frames("guess", "shutdown_request", object{})
	for _, frames := range [][][]byte{otherKey, unsigned, altered, shutdown, good, good[:3], good[1:], {nil}} {
		c.sendFrames(c.shell, frames)
		c.sendFrames(c.control, frames)
	}
	// Each channel keeps its order, so a reply to any of those would come first.
	id := c.send(c.control, "kernel_info_request", object{})
	assert.Equal(t, id, c.next(c.controlled).parent)
	assert.Equal(t, "1", c.result("x").text("data", "text/plain"))
}

func TestOddRequestsGetAnErrorAndTheKernelLives(t *testing.T) {
	c := start(t)
	c.send(c.shell, "comm_open", object{}) // it wants no reply
	for _, kind := range []string{"execute_request", "complete_request", "inspect_request", "is_complete_request", "unheard_of_request"} {
		assert.Equal(t, "error", c.ask(kind, object{"code": 1}).text("status"), kind)
	}
	assert.Equal(t, "2", c.result("1 + 1").text("data", "text/plain"))
}

func TestTheHeartBeatsWhileACellRuns(t *testing.T) {
	c := start(t)
	c.startLoop("x = 1")
	heart := c.dial(zmq4.NewReq, "hb_port")
	require.NoError(t, heart.Send(zmq4.NewMsgString("ping")))
	echo, err := heart.Recv()
	require.NoError(t, err)
	assert.Equal(t, "ping", string(echo.Bytes()))
}

func TestItListensOnlyWhereTheFileSays(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux has a second loopback address without setting up")
	}
	c := start(t)
	c.dial(zmq4.NewDealer, "stdin_port")
	c.dial(zmq4.NewReq, "hb_port")
	for _, port := range []string{"shell_port", "control_port", "iopub_port", "stdin_port", "hb_port"} {
		_, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", c.connection[port]))
		require.Error(t, err, port)
		// This would fail too if the kernel had taken the port on every address.
		beside, err := net.Listen("tcp", fmt.Sprint("127.0.0.2:", c.connection[port]))
		require.NoError(t, err, port)
		require.NoError(t, beside.Close())
	}
}

func TestItServesOnSocketFilesAndRemovesThem(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("elsewhere the names of temporary folders may be too long for a socket")
	}
	connection, folder := newConnection(t), t.TempDir()
	connection["transport"], connection["ip"] = "ipc", filepath.Join(folder, "k")
	c := connect(t, newKernel(t), connection)
	assert.Equal(t, "2", c.result("1 + 1").text("data", "text/plain"))
	c.ask("shutdown_request", object{})
	require.NoError(t, <-c.served)
	left, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestBadConnectionFilesAreRefused(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer taken.Close()
	for _, c := range []struct {
		field   string
		value   any
		message string
	}{
		{"ip", nil, "it has no ip"},
		{"key", nil, "it has no key"},
		{"hb_port", nil, "must be from 1 to 65535"},
		{"shell_port", "x", "not a valid connection file"},
		{"transport", "udp", "must be tcp or ipc"},
		{"signature_scheme", "hmac-md5", "must be hmac-sha256"},
		{"iopub_port", taken.Addr().(*net.TCPAddr).Port, "could not listen"},
	} {
		connection := newConnection(t)
		connection[c.field] = c.value
		assert.ErrorContains(t, newKernel(t).Serve(t.Context(), writeConnection(t, connection)), c.message)
	}
	assert.ErrorIs(t, newKernel(t).Serve(t.Context(), filepath.Join(t.TempDir(), "missing.json")), os.ErrNotExist)
}
