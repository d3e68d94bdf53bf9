"""Quaternion tensors: unfoldings, mode products, forms, CP and Tucker models, uniqueness."""
