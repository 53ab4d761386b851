package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"go.mau.fi/util/ptr"
	"maunium.net/go/mautrix/bridgev2"
	"maunium.net/go/mautrix/bridgev2/database"
	"maunium.net/go/mautrix/bridgev2/networkid"
	"maunium.net/go/mautrix/bridgev2/status"
	"maunium.net/go/mautrix/event"
)

type contact struct{ id, name, username, phone string }

// Every account has these contacts. The names hold what trips up a parser or a page.
var contacts = []contact{
	{"5550001", "Bob (work)", "bob", "+12025550101"},
	{"5550002", "Zoë M", "zoe", "+12025550102"},
	{"5550003", "Bo / Bobby - <b>B</b>", "bobby", "+12025550103"},
}

func (c contact) info() *bridgev2.UserInfo {
	return &bridgev2.UserInfo{Name: &c.name, Identifiers: []string{"tel:" + c.phone}}
}

func findContact(identifier string) (contact, bool) {
	for _, c := range contacts {
		if identifier == c.id || identifier == c.phone || strings.TrimPrefix(identifier, "@") == c.username {
			return c, true
		}
	}
	return contact{}, false
}

// client is one account's connection to the network.
type client struct{ account *bridgev2.UserLogin }

func (c *client) Connect(context.Context) {
	c.account.BridgeState.Send(status.BridgeState{StateEvent: status.StateConnected})
}

func (c *client) Disconnect() {}

func (c *client) LogoutRemote(context.Context) {}

func (c *client) IsLoggedIn() bool {
	return c.account.BridgeState.GetPrevUnsent().StateEvent != status.StateBadCredentials
}

func (c *client) IsThisUser(_ context.Context, user networkid.UserID) bool {
	return string(user) == string(c.account.ID)
}

func (c *client) GetChatInfo(_ context.Context, portal *bridgev2.Portal) (*bridgev2.ChatInfo, error) {
	other := networkid.UserID(portal.ID)
	members := bridgev2.ChatMemberMap{}
	for _, sender := range []bridgev2.EventSender{
		{IsFromMe: true, Sender: networkid.UserID(c.account.ID)},
		{Sender: other},
	} {
		members.Set(bridgev2.ChatMember{EventSender: sender, Membership: event.MembershipJoin})
	}
	return &bridgev2.ChatInfo{
		Type:    ptr.Ptr(database.RoomTypeDM),
		Members: &bridgev2.ChatMemberList{IsFull: true, OtherUserID: other, MemberMap: members},
	}, nil
}

func (c *client) GetUserInfo(_ context.Context, ghost *bridgev2.Ghost) (*bridgev2.UserInfo, error) {
	if found, ok := findContact(string(ghost.ID)); ok {
		return found.info(), nil
	}
	return &bridgev2.UserInfo{Name: &c.account.RemoteName}, nil
}

func (c *client) GetCapabilities(context.Context, *bridgev2.Portal) *event.RoomFeatures {
	return &event.RoomFeatures{}
}

func (c *client) HandleMatrixMessage(context.Context, *bridgev2.MatrixMessage) (*bridgev2.MatrixMessageResponse, error) {
	return nil, errors.New("this network carries no messages")
}

// contactsClient is a client that can also find people and start chats.
type contactsClient struct{ *client }

var (
	_ bridgev2.UserSearchingNetworkAPI  = (*contactsClient)(nil)
	_ bridgev2.ContactListingNetworkAPI = (*contactsClient)(nil)
)

func (c *contactsClient) ResolveIdentifier(ctx context.Context, identifier string, _ bool) (*bridgev2.ResolveIdentifierResponse, error) {
	if strings.Contains(identifier, " ") {
		return nil, fmt.Errorf("invalid identifier: %q (must be a phone number, username or user ID)", identifier)
	}
	found, ok := findContact(identifier)
	if !ok {
		return nil, nil
	}
	return c.describe(ctx, found)
}

func (c *contactsClient) GetContactList(ctx context.Context) ([]*bridgev2.ResolveIdentifierResponse, error) {
	return c.SearchUsers(ctx, "")
}

func (c *contactsClient) SearchUsers(ctx context.Context, query string) (hits []*bridgev2.ResolveIdentifierResponse, err error) {
	for _, candidate := range contacts {
		if !strings.Contains(strings.ToLower(candidate.name), strings.ToLower(query)) {
			continue
		}
		hit, err := c.describe(ctx, candidate)
		if err != nil {
			return nil, err
		}
		hits = append(hits, hit)
	}
	return hits, nil
}

func (c *contactsClient) describe(ctx context.Context, who contact) (*bridgev2.ResolveIdentifierResponse, error) {
	ghost, err := c.account.Bridge.GetGhostByID(ctx, networkid.UserID(who.id))
	if err != nil {
		return nil, err
	}
	return &bridgev2.ResolveIdentifierResponse{
		Ghost:    ghost,
		UserID:   ghost.ID,
		UserInfo: who.info(),
		Chat: &bridgev2.CreateChatResponse{
			PortalKey: networkid.PortalKey{ID: networkid.PortalID(who.id), Receiver: c.account.ID},
		},
	}, nil
}
