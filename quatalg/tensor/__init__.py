"""Quaternion tensors: unfoldings, mode products, forms, the models and their ambiguities."""
