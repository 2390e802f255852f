"""Tables of proteins by samples, as MaxQuant, FragPipe, DIA-NN and Spectronaut write them."""
