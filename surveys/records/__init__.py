"""The one way in: forms, uploads, devices and the API all check and save through here."""
