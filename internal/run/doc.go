// Package run has no code. Its folder holds a job: its batches, resuming and progress.
package run
