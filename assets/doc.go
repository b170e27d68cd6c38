// Package assets holds what is built into the program: the shipped models,
// each read on first use and then shared.
//
// Every model in models/ is made by a program in tools/, which gives the same
// file each time from the same corpus. The Makefile's first lines say which targets run them.
package assets
