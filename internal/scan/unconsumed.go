package scan

import "bytes"

// This file tells a cursor what it has only looked at, which Buffered must give back.

// HasUnreadText reports whether the next token is text that UnreadText has put back.
func (s *Scanner) HasUnreadText() bool { return s.state&textUnread != 0 }

// StillHas reports whether BufferedFrom can go back to an earlier value of Consumed.
func (in *input) StillHas(consumed int64) bool { return consumed >= in.slid }

// ConsumedBeforeEnd is Consumed, less the current element's end tag if that has been read.
func (s *Scanner) ConsumedBeforeEnd() int64 {
	if s.state&atEnd == 0 || s.Depth() == 0 || s.InEntity() || s.SelfClosed() {
		return s.Consumed()
	}
	return s.offset(bytes.LastIndexByte(s.buf[:s.pos], '<'))
}

// PendingText returns what UnreadText has put back.
func (s *Scanner) PendingText() []byte { return s.unread.text }
