package main

import (
	"encoding/json"
	"fmt"
	"net"
	"net/http"

	"maunium.net/go/mautrix/bridgev2/networkid"
	"maunium.net/go/mautrix/bridgev2/status"
	"maunium.net/go/mautrix/id"
)

// order is the JSON body of a control request. Each route reads the fields that it needs.
type order struct {
	User    id.UserID             `json:"user"`
	Data    string                `json:"data"`
	Number  string                `json:"number"`
	Account networkid.UserLoginID `json:"account"`
}

// The state that each of these routes puts an account in.
var accountStates = map[string]status.BridgeState{
	"revoke":  {StateEvent: status.StateBadCredentials, Error: "testnet-revoked", Message: "The session was ended from another device"},
	"break":   {StateEvent: status.StateUnknownError, Error: "testnet-broken", Message: "The network sent something unexpected"},
	"drop":    {StateEvent: status.StateTransientDisconnect, Error: "testnet-dropped", Message: "The connection was lost"},
	"restore": {StateEvent: status.StateConnected},
}

// serveControl lets a test act as the phone and the network, on loopback only.
func (c *connector) serveControl() error {
	routes := http.NewServeMux()
	route := func(name string, obey func(order) error) {
		routes.HandleFunc("POST /"+name, func(w http.ResponseWriter, r *http.Request) {
			var given order
			if err := json.NewDecoder(r.Body).Decode(&given); err != nil {
				http.Error(w, err.Error(), http.StatusBadRequest)
			} else if err := obey(given); err != nil {
				http.Error(w, err.Error(), http.StatusConflict)
			}
		})
	}
	for _, kind := range []gestureKind{scan, refresh, expire} {
		route(string(kind), func(given order) error {
			return c.phones.act(given.User, gesture{kind, given.Number}, given.Data)
		})
	}
	for name, state := range accountStates {
		route(name, func(given order) error {
			account := c.bridge.GetCachedUserLoginByID(given.Account)
			if account == nil {
				return fmt.Errorf("no account %q", given.Account)
			}
			account.BridgeState.Send(state)
			return nil
		})
	}

	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", c.config.ControlPort))
	if err != nil {
		return err
	}
	go func() { c.bridge.Log.Err(http.Serve(listener, routes)).Msg("The control endpoint stopped") }()
	return nil
}
