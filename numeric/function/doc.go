// Package function describes the functions of time that define a process or an augmentation.
//
// Any [Function] will do, and is probed for features before it is integrated.
// One that is [Traced] says where its features are, and has derivatives.
package function
