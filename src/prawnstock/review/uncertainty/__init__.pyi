from .refits import status_fault as status_fault
