package main

import (
	"context"
	"fmt"
	"slices"

	"go.mau.fi/util/configupgrade"
	"maunium.net/go/mautrix/bridgev2"
	"maunium.net/go/mautrix/bridgev2/database"
)

// config is the `network` section of the bridge's configuration file.
type config struct {
	Name        string   `yaml:"name"`
	Flows       []string `yaml:"flows"`
	Contacts    bool     `yaml:"contacts"`
	ControlPort uint16   `yaml:"control_port"`
}

const exampleConfig = `# The name that the bot gives its network.
name: Testnet
# The ids of the login flows on offer. Empty means all.
flows: []
# Whether the network can search for people and start chats.
contacts: true
# The control endpoint's port on 127.0.0.1.
control_port: 0
`

type connector struct {
	bridge *bridgev2.Bridge
	config config
	phones phones
}

func (c *connector) Init(bridge *bridgev2.Bridge) { c.bridge = bridge }

func (c *connector) Start(context.Context) error { return c.serveControl() }

func (c *connector) GetName() bridgev2.BridgeName {
	return bridgev2.BridgeName{
		DisplayName:      c.config.Name,
		NetworkURL:       "https://testnet.example",
		NetworkID:        "testnet",
		BeeperBridgeType: "testnet",
	}
}

func (c *connector) GetDBMetaTypes() database.MetaTypes { return database.MetaTypes{} }

func (c *connector) GetBridgeInfoVersion() (info, capabilities int) { return 1, 1 }

func (c *connector) GetCapabilities() *bridgev2.NetworkGeneralCapabilities {
	can := c.config.Contacts
	return &bridgev2.NetworkGeneralCapabilities{
		Provisioning: bridgev2.ProvisioningCapabilities{
			ResolveIdentifier: bridgev2.ResolveIdentifierCapabilities{
				CreateDM: can, LookupPhone: can, LookupUsername: can, ContactList: can, Search: can,
			},
		},
	}
}

func (c *connector) GetConfig() (string, any, configupgrade.Upgrader) {
	return exampleConfig, &c.config, configupgrade.SimpleUpgrader(func(helper configupgrade.Helper) {
		helper.Copy(configupgrade.Str, "name")
		helper.Copy(configupgrade.List, "flows")
		helper.Copy(configupgrade.Bool, "contacts")
		helper.Copy(configupgrade.Int, "control_port")
	})
}

// LoadUserLogin picks the client's type, from which the framework learns what the network can do.
func (c *connector) LoadUserLogin(_ context.Context, account *bridgev2.UserLogin) error {
	plain := &client{account: account}
	if c.config.Contacts {
		account.Client = &contactsClient{plain}
	} else {
		account.Client = plain
	}
	return nil
}

func (c *connector) offers(flowID string) bool {
	return len(c.config.Flows) == 0 || slices.Contains(c.config.Flows, flowID)
}

func (c *connector) GetLoginFlows() (offered []bridgev2.LoginFlow) {
	for _, flow := range flows {
		if c.offers(flow.ID) {
			offered = append(offered, flow.LoginFlow)
		}
	}
	return offered
}

func (c *connector) CreateLogin(_ context.Context, user *bridgev2.User, flowID string) (bridgev2.LoginProcess, error) {
	for _, flow := range flows {
		if flow.ID == flowID && c.offers(flowID) {
			return &login{user: user, phones: &c.phones, start: flow.start}, nil
		}
	}
	return nil, fmt.Errorf("%w %q", bridgev2.ErrInvalidLoginFlowID, flowID)
}
