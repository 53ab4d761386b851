package main

import (
	"errors"
	"sync"

	"maunium.net/go/mautrix/id"
)

type gestureKind string

const (
	scan    gestureKind = "scan"
	refresh gestureKind = "refresh"
	expire  gestureKind = "expire"
)

// gesture is what ends a wait: the phone with this number accepts, or the network renews or drops the code.
type gesture struct {
	kind   gestureKind
	number string
}

// screen is a QR code, pairing code or emoji that waits for a phone.
type screen struct {
	data     string
	gestures chan gesture
}

// phones holds the newest screen of each Matrix user.
type phones struct{ screens sync.Map }

func (p *phones) show(user id.UserID, data string) *screen {
	// The buffer keeps a gesture that comes before the framework starts to wait.
	shown := &screen{data: data, gestures: make(chan gesture, 1)}
	p.screens.Store(user, shown)
	return shown
}

func (p *phones) hide(user id.UserID, shown *screen) { p.screens.CompareAndDelete(user, shown) }

// act ends the user's wait. A scan must bring the very data that the network is showing.
func (p *phones) act(user id.UserID, made gesture, data string) error {
	stored, ok := p.screens.Load(user)
	if !ok {
		return errors.New("no login of this user is waiting")
	}
	shown := stored.(*screen)
	if made.kind == scan && data != shown.data {
		return errors.New("that is not the current code")
	}
	if !p.screens.CompareAndDelete(user, shown) {
		return errors.New("the wait has just ended")
	}
	shown.gestures <- made
	return nil
}
