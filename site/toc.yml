- name: Manual
  href: manual/
- name: API
  href: ../artifacts/api/
