package server

import (
	"crypto/ed25519"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	gossh "golang.org/x/crypto/ssh"
)

// hostKey reads the key, and creates it first if it is missing. Wish could, but it
// would also change the mode of the folder, which may be shared, to 0700.
func hostKey(path string) (signer gossh.Signer, err error) {
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		content, err = createKey(path)
	}
	if err != nil {
		return nil, fmt.Errorf("the host key: %w", err)
	}
	signer, err = gossh.ParsePrivateKey(content)
	if err != nil {
		return nil, fmt.Errorf("the host key %s is not a private key without a passphrase (%w); name a new file to have one made",
			path, err)
	}
	return signer, nil
}

// createKey writes a new key for its owner alone, with the public half beside it.
func createKey(path string) ([]byte, error) {
	_, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		return nil, err
	}
	block, errBlock := gossh.MarshalPrivateKey(private, "gapscope")
	public, errPublic := gossh.NewPublicKey(private.Public())
	if err := errors.Join(errBlock, errPublic, os.MkdirAll(filepath.Dir(path), 0o700)); err != nil {
		return nil, err
	}
	content := pem.EncodeToMemory(block)
	if _, err := os.Lstat(path + ".pub"); err == nil {
		return nil, fmt.Errorf("%s is missing, but %[1]s.pub is there; restore the one or remove the other", path)
	}
	if err := writePrivate(path, content); err != nil {
		return nil, err
	}
	return content, writePrivate(path+".pub", gossh.MarshalAuthorizedKey(public))
}

// writePrivate writes a file all at once, with the mode 0600.
func writePrivate(path string, content []byte) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".gapscope-*.tmp")
	if err != nil {
		return err
	}
	// After the rename there is nothing left to remove.
	defer func() { _ = os.Remove(file.Name()) }()
	_, err = file.Write(content)
	err = errors.Join(err, file.Sync(), file.Close())
	if err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
