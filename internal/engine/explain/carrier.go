package explain

// Carrier holds a Detail and exports nothing, so a public struct can embed it without offering it.
type Carrier struct{ detail *Detail }

// Carry wraps a detail.
func Carry(d *Detail) Carrier { return Carrier{d} }

func (c Carrier) carried() *Detail { return c.detail }

// In returns the detail in a value that embeds a Carrier, or nil.
func In(holder interface{ carried() *Detail }) *Detail { return holder.carried() }
