// Package jupyter is the Jupyter kernel: it answers version 5.3 of the messaging protocol on ZeroMQ sockets.
//
// A [Kernel] serves one interpreter at the addresses of a connection file,
// and [Install] tells Jupyter the command that starts one.
package jupyter
