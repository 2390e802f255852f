"""The genes and complexes that the package carries. NOTICE.md says where they come from."""
