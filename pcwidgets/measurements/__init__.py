"""Tables that users have saved, and the models fitted to them."""
