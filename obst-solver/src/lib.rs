//! Optimal search trees of bounded height: weights in, levels out.
