// Command sigcalc runs scripts, or a prompt, for path signatures and expected signatures.
package main
