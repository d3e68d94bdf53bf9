"""Images and video as pure quaternions Ri + Gj + Bk, from 0 to 1."""
