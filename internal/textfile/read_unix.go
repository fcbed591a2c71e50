//go:build unix

package textfile

import (
	"io/fs"
	"slices"
	"syscall"
)

// readFile takes four system calls, where os.ReadFile takes nine: it offers each file to the poller.
func readFile(path string, buffer []byte) ([]byte, error) {
	// O_NONBLOCK keeps a named pipe from stopping the run.
	fd, err := retry(func() (int, error) {
		return syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
	})
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	defer syscall.Close(fd)
	var stat syscall.Stat_t
	if err := syscall.Fstat(fd, &stat); err != nil {
		return nil, &fs.PathError{Op: "stat", Path: path, Err: err}
	}
	if stat.Size > MaxSize {
		return nil, ErrTooLarge
	}
	content := slices.Grow(buffer[:0], int(stat.Size))[:stat.Size]
	for done := 0; done < len(content); {
		n, err := retry(func() (int, error) { return syscall.Read(fd, content[done:]) })
		if err != nil {
			return nil, &fs.PathError{Op: "read", Path: path, Err: err}
		}
		if n == 0 {
			// The file has shrunk since its size was read.
			return content[:done], nil
		}
		done += n
	}
	return content, nil
}

// retry repeats a system call that a signal interrupted.
func retry(call func() (int, error)) (int, error) {
	for {
		n, err := call()
		if err != syscall.EINTR {
			return n, err
		}
	}
}
