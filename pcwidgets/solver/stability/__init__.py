"""Where the roots of a characteristic equation lie, without finding them."""
