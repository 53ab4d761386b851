// Command test-bridge is a Matrix bridge to a network that does not exist.
//
// Commands, replies, encryption and the provisioning API are those of the real bridgev2 framework.
// Only the network behind it is made up, and a control endpoint plays the user's phone.
package main

import "maunium.net/go/mautrix/bridgev2/matrix/mxmain"

func main() {
	bridge := mxmain.BridgeMain{
		Name:        "test-bridge",
		Description: "A bridge to a made-up network, for tests.",
		URL:         "https://example.org/test-bridge",
		Version:     "1.2.3",
		Connector:   &connector{},
	}
	bridge.InitVersion("v1.2.3", "unknown", "2026-01-02T03:04:05Z")
	bridge.Run()
}
